// Every model that Earmark fetches by itself, from its authors, at one revision and with the hash of each file.

export interface ModelFile {
  path: string;
  bytes: number;
  /** Absent only for a small file of a repository that the operator names, since the hub gives none. */
  sha256?: string;
}

export interface ListedModel {
  job: string;
  /** On the hub, unless `github` is set. */
  repository: string;
  revision: string;
  licence: string;
  files: ModelFile[];
  /** The files' folder in the repository, and the authors' own Python package, which holds the same bytes. */
  github?: { folder: string; wheel: string };
}

const file = (path: string, bytes: number, sha256: string): ModelFile => ({ path, bytes, sha256 });

export const CATALOGUE = {
  speech: {
    job: 'Speech',
    repository: 'openai/whisper-base',
    revision: 'e37978b90ca9030d5170a5c07aadb050351a65bb',
    licence: 'Apache-2.0',
    files: [
      file('config.json', 1983, 'a153c53883a6799b6f056b4a8d1a515c9926d03994682ba88a7616618d7da0c1'),
      file('tokenizer.json', 2_480_466, '27fc476bfe7f17299480be2273fc0608e4d5a99aba2ab5dec5374b4482d1a566'),
      file('tokenizer_config.json', 282_683, '2a4c4281cf9f51ac6ccc406fdc711a087afe6530f671fa7b80953edc498275ce'),
      file('generation_config.json', 3807, '444b3f636d2fff89dd9ecf549e2a085b61f7ff0fa0246d4628bac6a3b8cc9ba4'),
      file('model.safetensors', 290_403_936, '07cadb9f25677c8d50df603e66a98fbd842cce45047139baeb16e6219a1e807b'),
    ],
  },
  betterSpeech: {
    job: 'Speech, better and slower',
    repository: 'openai/whisper-small',
    revision: '973afd24965f72e36ca33b3055d56a652f456b4d',
    licence: 'Apache-2.0',
    files: [
      file('config.json', 1967, 'e6a2b489da1b5aed65a8eb8d1e7466fa867ad5643a8bc138ba708bd56b2875c4'),
      file('tokenizer.json', 2_480_466, '27fc476bfe7f17299480be2273fc0608e4d5a99aba2ab5dec5374b4482d1a566'),
      file('tokenizer_config.json', 282_683, '2a4c4281cf9f51ac6ccc406fdc711a087afe6530f671fa7b80953edc498275ce'),
      file('generation_config.json', 3868, '71565b8ef50d0bf7a1193ed4bbed195b94e70c18894d81bba2f1233dcec3ab53'),
      file('model.safetensors', 966_995_080, '1d7734884874f1a1513ed9aa760a4f8e97aaa02fd6d93a3a85d27b2ae9ca596b'),
    ],
  },
  voice: {
    job: 'Finding speech',
    repository: 'snakers4/silero-vad',
    revision: 'v6.2.1',
    licence: 'MIT',
    files: [file('silero_vad.onnx', 2_327_524, '1a153a22f4509e292a94e67d6f9b85e8deb25b4988682b7e174c65279d8788e3')],
    github: { folder: 'src/silero_vad/data', wheel: 'silero-vad==6.2.1' },
  },
  speakers: {
    job: 'Telling voices apart',
    repository: 'resemble-ai/Resemblyzer',
    revision: '15d828edebe06bc72b9cabc8ef8ca5ab2cb457ce',
    licence: 'Apache-2.0',
    files: [file('pretrained.pt', 17_090_379, '39373b86598fa3da9fcddee6142382efe09777e8d37dc9c0561f41f0070f134e')],
    github: { folder: 'resemblyzer', wheel: 'resemblyzer==0.1.4' },
  },
  english: {
    job: 'Search in English',
    repository: 'intfloat/e5-small-v2',
    revision: 'ffb93f3bd4047442299a41ebb6fa998a38507c52',
    licence: 'MIT',
    files: [
      file('config.json', 615, '5dfb0363cd0243be179c03bcaafd1542d0fbb95e8cbcf575fff3e229342adc2f'),
      file('tokenizer.json', 711_396, 'd241a60d5e8f04cc1b2b3e9ef7a4921b27bf526d9f6050ab90f9267a1f9e5c66'),
      file('tokenizer_config.json', 314, 'ae83fa6ca0333117ff12606020af925d648667ef70d92ff7f27d781ba0ca4544'),
      file('model.safetensors', 133_466_304, '45bfa60070649aae2244fbc9d508537779b93b6f353c17b0f95ceccb1c5116c1'),
    ],
  },
  multilingual: {
    job: 'Search in other languages',
    repository: 'sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2',
    revision: 'e8f8c211226b894fcb81acc59f3b34ba3efd5f42',
    licence: 'Apache-2.0',
    files: [
      file('config.json', 645, '6300193cb75e01cf80c96decef7187dfb33094d97cc1490b7ead6ff134476e4e'),
      file('tokenizer.json', 9_081_518, '2c3387be76557bd40970cec13153b3bbf80407865484b209e655e5e4729076b8'),
      file('tokenizer_config.json', 526, '5036ea374ffedd706e3bef33e2e0d6953cb868ef8a490e76e32ba0faa37a6b9b'),
      file('model.safetensors', 470_641_600, 'eaa086f0ffee582aeb45b36e34cdd1fe2d6de2bef61f8a559a1bbc9bd955917b'),
    ],
  },
  reranker: {
    job: 'Ranking quotes',
    repository: 'cross-encoder/ms-marco-MiniLM-L6-v2',
    revision: '233902d25c440f23af6f7d6e94d2946bac0bee0a',
    licence: 'Apache-2.0',
    files: [
      file('config.json', 794, '380e02c93f431831be65d99a4e7e5f67c133985bf2e77d9d4eba46847190bacc'),
      file('tokenizer.json', 711_396, 'd241a60d5e8f04cc1b2b3e9ef7a4921b27bf526d9f6050ab90f9267a1f9e5c66'),
      file('tokenizer_config.json', 1330, 'a5c2e5a7b1a29a0702cd28c08a399b5ecc110c263009d17f7e3b415f25905fd8'),
      file('model.safetensors', 90_870_598, '821d1aa69520101d6e0737f78a042ae25b19e5cb9160701909d10434f4aeb0ae'),
    ],
  },
  judge: {
    job: 'Judging answers',
    repository: 'google/flan-t5-base',
    revision: '7bcac572ce56db69c1ea7c8af255c5d7c9672fc2',
    licence: 'Apache-2.0',
    files: [
      file('config.json', 1404, '7c1853dbfa0e4aac093eb109a358b6ab25fe86b7c15185a91322f0ed26f0f940'),
      file('tokenizer.json', 2_424_064, 'fe2ebbbbde2985be723e0ce18217853e4020c5e9d35bd07be2c27ab9d3ead57a'),
      file('tokenizer_config.json', 2537, '4c55124402e4ce48c7125d04b9af152a125eda9e7c80829f8f99f2ec69f3f68d'),
      file('model.safetensors', 990_345_061, '1dfb70afdcedceb9f9fae2f9b68e004ad934361fb35b9b2bd50b45ea90790fc8'),
    ],
  },
  names: {
    job: 'Finding names',
    repository: 'dslim/bert-base-NER',
    revision: 'd1a3e8f13f8c3566299d95fcfc9a8d2382a9affc',
    licence: 'MIT',
    files: [
      file('config.json', 829, 'a5dc77a0d60dadf5645103017f3c7b8ece4ef1b450bc1ea68e17da1d3ae7e515'),
      file('vocab.txt', 213_450, 'eeaa9875b23b04b4c54ef759d03db9d1ba1554838f8fb26c5d96fa551df93d02'),
      file('tokenizer_config.json', 59, '4c052d60b505817149a29e88c5292d7779ddecfadbfc6208729e61403ec558ba'),
      file('model.safetensors', 433_292_294, 'b04492186cfb45a64908487a17a9f8d6ddec3a403ef39db5bca688f0fa702a34'),
    ],
  },
  // The one export by a third party: stored vectors can be searched only with the very bytes that made them.
  released: {
    job: 'Search of items embedded by 0.1.0',
    repository: 'Xenova/all-MiniLM-L6-v2',
    revision: '751bff37182d3f1213fa05d7196b954e230abad9',
    licence: 'Apache-2.0',
    files: [
      file('config.json', 650, '7135149f7cffa1a573466c6e4d8423ed73b62fd2332c575bf738a0d033f70df7'),
      file('tokenizer.json', 711_661, 'da0e79933b9ed51798a3ae27893d3c5fa4a201126cef75586296df9b4d2c62a0'),
      file('tokenizer_config.json', 366, '9261e7d79b44c8195c1cada2b453e55b00aeb81e907a6664974b4d7776172ab3'),
      file('onnx/model_quantized.onnx', 22_972_370, 'afdb6f1a0e45b715d0bb9b11772f032c399babd23bfc31fed1c170afc848bdb1'),
    ],
  },
} satisfies Record<string, ListedModel>;

export const ENGLISH_SPACE = 'local:e5-small-v2:1';
export const MULTILINGUAL_SPACE = 'local:paraphrase-multilingual-MiniLM-L12-v2:1';
/** The space of the vectors that release 0.1.0 stored with its default model. */
export const RELEASED_SPACE = 'local:all-MiniLM-L6-v2:b41eee22870f';
