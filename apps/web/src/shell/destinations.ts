import { Activity, Blend, LibraryBig, type LucideIcon, MessageCircleQuestion, Plus, Search } from 'lucide-react';
import { type Need, useHasAccess } from '#web/session/require';

export interface Destination {
  path: string;
  label: string;
  icon: LucideIcon;
  need: Need;
}

const DESTINATIONS: Destination[] = [
  { path: '/', label: 'Library', icon: LibraryBig, need: 'listen' },
  { path: '/ask', label: 'Ask', icon: MessageCircleQuestion, need: 'listen' },
  { path: '/search', label: 'Search', icon: Search, need: 'listen' },
  { path: '/similar', label: 'Similar', icon: Blend, need: 'listen' },
  { path: '/add', label: 'Add', icon: Plus, need: 'write' },
  { path: '/activity', label: 'Activity', icon: Activity, need: 'read' },
];

export function useDestinations(): Destination[] {
  const hasAccess = useHasAccess();
  return DESTINATIONS.filter(({ need }) => hasAccess(need));
}
