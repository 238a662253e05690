/** Hours ahead of UTC: the names in RFC 2822, and those that publishers write although it does not allow them. */
const ZONE_HOURS = new Map(
  `Z:0 UT:0 UTC:0 GMT:0 EST:-5 EDT:-4 CST:-6 CDT:-5 MST:-7 MDT:-6 PST:-8 PDT:-7
   BST:1 CET:1 CEST:2 EET:2 EEST:3 MSK:3 JST:9 KST:9 AEST:10 AEDT:11 NZST:12 NZDT:13 AKST:-9 AKDT:-8 HST:-10`
    .split(/\s+/)
    .map((pair) => pair.split(':') as [string, string]),
);

/** Minutes ahead of UTC, for a name such as `CEST` or an offset such as `+05:30`. Undefined for an unknown name. */
export function zoneMinutes(zone: string): number | undefined {
  const [, sign, hours, minutes = 0] = /([+-])(\d\d):?(\d\d)?$/.exec(zone) ?? [];
  if (sign) return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
  const named = ZONE_HOURS.get(zone.toUpperCase());
  return named === undefined ? undefined : Number(named) * 60;
}
