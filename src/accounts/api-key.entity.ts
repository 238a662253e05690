import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { KeyScope } from '#libs/contracts/access';

@Entity('api_keys')
export class ApiKeyEntity {
  @PrimaryGeneratedColumn('uuid') id!: string;
  @Column('uuid') workspaceId!: string;
  @Column('text') name!: string;
  @Column('text') hash!: string;
  /** The key's first characters, by which its owner can tell it from others. */
  @Column('text') prefix!: string;
  @Column('text', { array: true }) scopes!: KeyScope[];
  @Column('timestamptz', { default: () => 'now()' }) createdAt!: Date;
}
