import { Captions, Download, Ellipsis, FileText, FolderInput, Link2, Pencil, RotateCw, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import type { ContentFormat, Item } from '#libs/contracts/items';
import { apiUrl } from '#web/api/client';
import { collectionPath } from '#web/collections/use-collections';
import { useMay } from '#web/session/viewer';
import { IconButton } from '#web/ui/button';
import { copyLink } from '#web/ui/copy';
import { showDialog } from '#web/ui/dialog';
import { Menu, MenuItem, MenuLink, MenuSeparator } from '#web/ui/menu';
import { DeleteItemsDialog, EditItemDialog, MoveItemsDialog, ProcessAgainDialog } from './item-dialogs.js';
import { itemPath } from './item-path.js';

export function ItemMenu({ item }: { item: Item }): ReactNode {
  const may = useMay();
  const navigate = useNavigate();
  const params = { id: item.id };
  const exportUrl = (format: ContentFormat): string => apiUrl('GET /items/:id/content', { params, query: { format } });
  const isReady = item.status === 'ready';
  const leave = (): void => void navigate(collectionPath(item.collectionId), { replace: true });

  return (
    <Menu align="start" trigger={<IconButton tone="plain" icon={Ellipsis} label="Item actions" />}>
      <MenuItem icon={Link2} onClick={() => copyLink(itemPath(item.id))}>
        Copy link
      </MenuItem>
      {item.fileName !== null && (
        <MenuLink download icon={Download} to={apiUrl('GET /items/:id/media', { params, query: { original: true } })}>
          Download the file
        </MenuLink>
      )}
      {isReady && (
        <MenuLink download icon={FileText} to={exportUrl('txt')}>
          Download as text
        </MenuLink>
      )}
      {isReady && item.durationSeconds !== null && (
        <>
          <MenuLink download icon={Captions} to={exportUrl('vtt')}>
            Download as WebVTT
          </MenuLink>
          <MenuLink download icon={Captions} to={exportUrl('srt')}>
            Download as SRT
          </MenuLink>
        </>
      )}
      {may('write') && (
        <>
          <MenuSeparator />
          <MenuItem icon={Pencil} onClick={() => showDialog(<EditItemDialog item={item} />)}>
            Edit details
          </MenuItem>
          <MenuItem icon={FolderInput} onClick={() => showDialog(<MoveItemsDialog items={[item]} />)}>
            Move
          </MenuItem>
          {isReady && (
            <MenuItem icon={RotateCw} onClick={() => showDialog(<ProcessAgainDialog item={item} />)}>
              Process again
            </MenuItem>
          )}
        </>
      )}
      {may('delete') && (
        <MenuItem danger icon={Trash2} onClick={() => showDialog(<DeleteItemsDialog items={[item]} onDone={leave} />)}>
          Delete
        </MenuItem>
      )}
    </Menu>
  );
}
