import { Module } from '@nestjs/common';
import { LibraryModule } from '#src/library/library.module';
import { ModelsModule } from '#src/models/models.module';
import { HnswIndex } from './indexing/hnsw-index.js';
import { Indexer } from './indexing/indexer.js';
import { Passages } from './indexing/passages.js';
import { Reembedder } from './indexing/reembedder.js';
import { VectorWriter } from './indexing/vector-writer.js';
import { WordWriter } from './indexing/word-writer.js';
import { KeywordEngineModule } from './meilisearch/keyword-engine.module.js';
import { Neighbours } from './retrieval/neighbours.js';
import { PassageLoader } from './retrieval/passage-loader.js';
import { QueryEmbedder } from './retrieval/query-embedder.js';
import { Ranker } from './retrieval/ranker.js';
import { Retriever } from './retrieval/retriever.js';
import { Selector } from './retrieval/selection.js';
import { SignScan } from './retrieval/sign-scan.js';
import { VectorSearch } from './retrieval/vector-search.js';
import { SearchController } from './search/search.controller.js';
import { Search } from './search/search.js';
import { Profiles } from './similar/profiles.js';

const indexing = [Indexer, Passages, WordWriter, VectorWriter, Reembedder, HnswIndex, Profiles];
const retrieval = [Retriever, Selector, QueryEmbedder, Ranker, Neighbours, VectorSearch, SignScan, PassageLoader];

@Module({
  imports: [LibraryModule, ModelsModule, KeywordEngineModule],
  controllers: [SearchController],
  providers: [...indexing, ...retrieval, Search],
  exports: [Indexer, Passages, Profiles, Retriever, Search],
})
export class SearchModule {}
