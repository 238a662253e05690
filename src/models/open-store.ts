import { ModelStore } from '#libs/models/store/model-store';
import type { Settings } from '#src/platform/config/settings';

export function openStore(settings: Settings): ModelStore {
  return new ModelStore({
    folder: settings.EARMARK_MODELS_DIR,
    endpoint: settings.HF_ENDPOINT,
    token: settings.HF_TOKEN,
    offline: settings.HF_HUB_OFFLINE,
  });
}
