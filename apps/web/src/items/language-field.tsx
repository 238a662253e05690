import type { ComponentProps, ReactNode } from 'react';
import { SelectField } from '#web/ui/fields';

const LANGUAGES =
  'af ar az be bg bn bs ca cs cy da de el en es et eu fa fi fr gl gu he hi hr hu hy id is it ja ka kk kn ko lt lv mk ml mr ms ne nl no pa pl pt ro ru sk sl sq sr sv sw ta te th tl tr uk ur vi zh';

const names = new Intl.DisplayNames('en', { type: 'language' });

export function LanguageField(props: ComponentProps<'select'> & { defaultValue?: string }): ReactNode {
  const codes = new Set([...LANGUAGES.split(' '), props.defaultValue || 'en']);
  const choices = [...codes]
    .map((code) => [code, names.of(code) ?? code] as const)
    .sort(([, one], [, other]) => one.localeCompare(other));
  return (
    <SelectField
      label="Language"
      name="language"
      choices={props.defaultValue ? choices : [['', 'Detect it'], ...choices]}
      {...props}
    />
  );
}
