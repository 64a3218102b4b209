import type { Kind } from '../state/entity.js';

const everywhere: Kind[] = ['tag', 'trigger', 'variable', 'folder', 'builtInVariable', 'zone'];

interface Platform {
  kinds: Kind[];
  builtInTriggers: string[];
  /** What the UI enables in a new container. */
  defaultBuiltIns: string[];
}

export const PLATFORMS = {
  web: {
    kinds: [...everywhere, 'customTemplate', 'gtagConfig'],
    builtInTriggers: ['2147479553', '2147479572', '2147479573', '2147479576'],
    defaultBuiltIns: ['pageUrl', 'pageHostname', 'pagePath', 'referrer', 'event'],
  },
  server: {
    kinds: [...everywhere, 'customTemplate', 'client', 'transformation'],
    builtInTriggers: ['2147479574'],
    defaultBuiltIns: ['eventName'],
  },
  amp: {
    kinds: everywhere,
    builtInTriggers: ['2147479553'],
    defaultBuiltIns: ['pageUrl', 'pageHostname', 'pagePath', 'ampBrowserLanguage', 'ampReferrer'],
  },
  mobile: {
    kinds: everywhere,
    builtInTriggers: ['2147479553', '2147479556'],
    defaultBuiltIns: ['appId', 'appName', 'appVersionCode', 'eventName'],
  },
} satisfies Record<string, Platform>;

interface InContext {
  usageContext: string;
}

export function platformOf({ usageContext: context }: InContext): keyof typeof PLATFORMS {
  return context === 'web' || context === 'server' || context === 'amp' ? context : 'mobile';
}

export const supports = (container: InContext, kind: Kind) =>
  PLATFORMS[platformOf(container)].kinds.includes(kind);

export const isBuiltInTrigger = (container: InContext, id: string) =>
  PLATFORMS[platformOf(container)].builtInTriggers.includes(id);
