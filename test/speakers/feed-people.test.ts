import { parseLenientXml } from '#libs/feeds/lenient-xml';
import { parseFeed } from '#libs/feeds/parse-feed';

test("an episode's people are its hosts and guests, and the show's", async () => {
  const xml = `<rss xmlns:p="https://podcastindex.org/namespace/1.0"><channel>
    <p:person>Ines Okafor</p:person><p:person role="Audio Editor">Sam Reed</p:person>
    <item><enclosure url="1.mp3" type="audio/mpeg"/><p:person role="Guest"> Tobias O&apos;Neill </p:person></item>
    <item><enclosure url="2.mp3" type="audio/mpeg"/><p:person role="host">Ines Okafor</p:person><p:person/></item>
  </channel></rss>`;
  const { episodes } = await parseFeed(await parseLenientXml(Buffer.from(xml)), 'https://example.com/feed');
  expect(episodes.map(({ people }) => people)).toEqual([["Tobias O'Neill", 'Ines Okafor'], ['Ines Okafor']]);
});
