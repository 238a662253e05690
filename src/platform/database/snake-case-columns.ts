import { DefaultNamingStrategy } from 'typeorm';

/** Properties are camelCase and columns snake_case, so that plain SQL needs no quotes. */
export class SnakeCaseColumns extends DefaultNamingStrategy {
  override columnName(propertyName: string, customName: string | undefined): string {
    return customName ?? propertyName.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  }
}
