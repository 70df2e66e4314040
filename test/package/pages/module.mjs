import * as Tickwire from '../../../dist/tickwire.mjs';
import { smoke } from '../programs/smoke.mjs';

globalThis.outcome = smoke(Tickwire);
