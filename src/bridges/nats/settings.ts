// The settings that a bridge cannot work with. Each check gives the reason, with the setting's name and the way out.

import { show } from '../../base/checks';

export interface StreamConfig {
  readonly name: string;
  readonly subjects?: string[];
  readonly retention: string;
  readonly no_ack?: boolean;
  readonly sealed?: boolean;
  readonly subject_transform?: { readonly src?: string; readonly dest: string };
  readonly [setting: string]: unknown;
}

export interface ConsumerConfig {
  readonly deliver_subject?: string;
  readonly ack_policy: string;
  readonly ack_wait: number;
  readonly backoff?: number[];
  readonly filter_subject?: string;
  readonly filter_subjects?: string[];
  readonly headers_only?: boolean;
  readonly max_deliver: number;
  readonly max_batch?: number;
  readonly max_expires?: number;
}

/** Whether `pattern`, with NATS's wildcards, takes in `subject`. */
export function covers(pattern: string, subject: string): boolean {
  const wanted = pattern.split('.');
  const parts = subject.split('.');
  const fitsInLength = wanted.at(-1) === '>' ? parts.length >= wanted.length : parts.length === wanted.length;
  return fitsInLength && wanted.every((part, at) => part === '>' || part === '*' || part === parts[at]);
}

export function filtersOf({ filter_subject, filter_subjects }: ConsumerConfig): string[] {
  return filter_subjects ?? [filter_subject || '>'];
}

export function whyNoReplies(subjects: readonly string[], inbox: string): string | undefined {
  const greedy = subjects.find((pattern) => covers(pattern, `${inbox}.1`));
  if (greedy === undefined) return undefined;
  return `would store the bridge's own replies, since ${show(greedy)} in its subjects covers the connection's inboxPrefix. Change one of the two`;
}

export function whyNoSending({ no_ack, sealed }: StreamConfig): string | undefined {
  if (no_ack) return 'has no_ack, so it never says that an event is stored. Turn that off';
  if (sealed) return 'is sealed, so it stores nothing more. Choose another subject';
  return undefined;
}

export function whyNoReceiving({ subject_transform }: StreamConfig, subject: string): string | undefined {
  if (subject_transform === undefined) return undefined;
  const source = subject_transform.src || '>';
  if (source === subject_transform.dest || !covers(source, subject)) return undefined;
  return `has a subject_transform that stores ${show(subject)} under another subject, where it would never be found. Remove that`;
}

export function whyNoPulling(config: ConsumerConfig, subject: string): string | undefined {
  const filters = filtersOf(config);
  if (config.deliver_subject) return 'has a deliver_subject, so it cannot be pulled';
  if (config.ack_policy !== 'explicit')
    return `has the ack_policy ${show(config.ack_policy)}, not "explicit"`;
  if (filters.length > 1 || filters[0] !== subject) return `has a filter_subject other than ${show(subject)}`;
  if (config.headers_only) return 'has headers_only, so events would come without their arguments';
  return undefined;
}

const LIMITS = ['max_age', 'max_bytes', 'max_consumers', 'max_msg_size', 'max_msgs', 'max_msgs_per_subject'];
const CHOICES = [
  'allow_rollup_hdrs',
  'deny_delete',
  'deny_purge',
  'description',
  'placement',
  'republish',
  'sources',
  'subject_transform',
];

/** Whether a stream is as any bridge would make it, so that to make it again undoes nobody's work. */
export function isAsMade(config: StreamConfig, subjects: string): boolean {
  return (
    config.subjects?.join(' ') === subjects &&
    config.retention === 'limits' &&
    config.storage === 'file' &&
    config.discard === 'old' &&
    config.compression !== 's2' &&
    !LIMITS.some((limit) => (config[limit] as number) > 0) &&
    !CHOICES.some((choice) => config[choice])
  );
}
