import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { NUMBERED, UNKNOWN } from '#libs/speakers/labels';
import type { VoicePrint } from '#libs/speakers/voice-print';
import { Database } from '#src/platform/database/database';
import type { ItemEntity } from '../items/item.entity.js';

export interface KeptVoice {
  speaker: string;
  /** How much speech the print was taken from. */
  seconds: number;
  print: VoicePrint;
}

export interface Suggestion {
  speaker: string;
  name: string;
  itemId: string;
  title: string;
}

/** Two people who are each in two interviews came to 0.98, and different people to 0.82 at most. */
const SAME_PERSON = 0.92;
/** A second name this near to the best makes both doubtful. */
const CLEAR_LEAD = 0.03;
const LEAST_SECONDS = 10;

/** What each speaker of an item sounds like. No route gives a print out. */
@Injectable()
export class VoicePrints {
  constructor(private readonly database: Database) {}

  async exist(item: ItemEntity): Promise<boolean> {
    return (await this.database.query(sql`SELECT FROM voices WHERE item_id = ${item.id} LIMIT 1`)).length > 0;
  }

  async replace(item: ItemEntity, voices: readonly KeptVoice[]): Promise<void> {
    await this.database.query(sql`DELETE FROM voices WHERE item_id = ${item.id}`);
    for (const [ordinal, { speaker, seconds, print }] of voices.entries()) {
      await this.database.query(sql`
        INSERT INTO voices (item_id, ordinal, workspace_id, speaker, seconds, print)
        VALUES (${item.id}, ${ordinal}, ${item.workspaceId}, ${speaker}, ${seconds}, ${`[${print.join()}]`}::vector)`);
    }
  }

  async rename(item: ItemEntity, names: ReadonlyMap<string, string>): Promise<void> {
    await this.database.query(sql`
      UPDATE voices SET speaker = names.new_name
      FROM unnest(${[...names.keys()]}::text[], ${[...names.values()]}::text[]) AS names (old_name, new_name)
      WHERE item_id = ${item.id} AND speaker = names.old_name`);
  }

  /** For the item's numbered speakers, the names that the same voices have elsewhere in its collection. */
  async suggestions(item: ItemEntity): Promise<Suggestion[]> {
    const matches = await this.database.query<Suggestion & { likeness: number }>(sql`
      SELECT * FROM (
        SELECT DISTINCT ON (own.speaker, known.speaker)
          own.speaker, known.speaker AS name, items.id AS "itemId", items.title, -(own.print <#> known.print) AS likeness
        FROM voices own, items JOIN voices known ON known.item_id = items.id
        WHERE own.item_id = ${item.id} AND own.speaker ~ ${NUMBERED.source} AND known.speaker !~ ${NUMBERED.source}
          AND items.workspace_id = ${item.workspaceId} AND items.collection_id = ${item.collectionId} AND items.id <> ${item.id}
          AND known.speaker <> ${UNKNOWN} AND least(own.seconds, known.seconds) >= ${LEAST_SECONDS}
          AND -(own.print <#> known.print) >= ${SAME_PERSON - CLEAR_LEAD}
        ORDER BY own.speaker, known.speaker, likeness DESC
      ) AS best ORDER BY likeness DESC`);
    return matches
      .filter((match) => {
        const rivals = matches.filter((other) => other !== match && other.speaker === match.speaker);
        return match.likeness >= SAME_PERSON && rivals.every(({ likeness }) => match.likeness - likeness >= CLEAR_LEAD);
      })
      .map(({ likeness: _, ...suggestion }) => suggestion);
  }
}
