import { borrow } from '../../base/lend';
import { bridge } from '../../index';
import type { BridgeTools } from '../bridge';

export const { Attachment, report, watch } = borrow<BridgeTools>(bridge);
