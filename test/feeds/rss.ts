export function rss(entries, channel = '<title>Hedge Talk</title>') {
  return `<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" xmlns:itunes="http://www.itunes.com/dtds/podcast-1.0.dtd" xmlns:podcast="https://podcastindex.org/namespace/1.0">
<channel>${channel}
${entries.join('\n')}
</channel></rss>`;
}

export function entry(guid, { title = `Episode ${guid}`, url = `/${guid}.mp3`, date = '', extra = '' } = {}) {
  return `<item><guid>${guid}</guid><title>${title}</title><pubDate>${date}</pubDate><enclosure url="${url}" type="audio/mpeg"/>${extra}</item>`;
}
