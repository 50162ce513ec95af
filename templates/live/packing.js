// Undoes what publish/live/packing.py has done to the page's data.

async function unpacked(packed) {
  const letters = atob(packed);
  const bytes = new Uint8Array(letters.length);
  for (let n = 0; n < bytes.length; n++) bytes[n] = letters.charCodeAt(n);
  const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return restored(await new Response(inflated).json());
}

const RESTORERS = {
  steps({ steps }) {
    let sum = 0;
    return steps.map((step) => (sum += step));
  },
  table: ({ columns }) => columns[0].map((_, row) => columns.map((column) => column[row])),
  objects({ columns }) {
    const keys = Object.keys(columns);
    const rows = RESTORERS.table({ columns: Object.values(columns) });
    return rows.map((row) => Object.fromEntries(keys.map((key, n) => [key, row[n]])));
  },
  joined({ lengths, items }) {
    let end = 0;
    return lengths.map((length) => items.slice(end, (end += length)));
  },
};

function restored(value) {
  if (value === null || typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(restored);
  const parts = Object.fromEntries(Object.entries(value).map(([key, part]) => [key, restored(part)]));
  return parts.$ ? RESTORERS[parts.$](parts) : parts;
}
