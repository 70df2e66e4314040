globalThis.outcome = import('../programs/smoke.mjs').then(({ smoke }) => smoke(Tickwire));
