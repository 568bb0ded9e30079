// Serves the built site to this machine alone: `node serve.mjs PORT`.

import { fileURLToPath } from 'node:url';
import { context } from 'esbuild';

/** With port 0, any free one is taken. */
export async function serve(port) {
  const server = await context({});
  const servedir = fileURLToPath(new URL('../../target/playground', import.meta.url));
  const taken = await server.serve({ servedir, host: '127.0.0.1', port });
  return { url: `http://127.0.0.1:${taken.port}/`, close: () => server.dispose() };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const port = Number(process.argv[2]);
  try {
    console.log(`The playground is at ${(await serve(port)).url}; Ctrl+C ends it.`);
  } catch (error) {
    console.error(`Cannot serve on port ${port}: ${error.message}. Choose another with --port.`);
    process.exit(1);
  }
}
