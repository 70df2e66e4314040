// First on every page: notes what goes wrong on it.

globalThis.problems = [];
addEventListener('error', (event) => problems.push(event.message ?? `cannot load ${event.target.src}`), true);
addEventListener('unhandledrejection', (event) => problems.push(String(event.reason)));
addEventListener('securitypolicyviolation', (event) => problems.push(`blocked ${event.blockedURI}`));
