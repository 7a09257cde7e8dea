// Uploads and downloads.

import { alertIn, parsed, tell } from "./notice.js";
import { idle, lostMessage, page, request } from "./requests.js";

export function upload(files) {
  const { mostBytes, tooLarge } = page.dataset;
  if (files.reduce((bytes, file) => bytes + file.size, 0) > mostBytes) return tell(tooLarge);
  if (!files.length) return;
  const status = `Reading ${files.length > 1 ? `${files.length} files` : files[0].name}…`;
  request({ path: "/open", status, fields: [["action", "upload"], ...files.map((file) => ["files", file])] });
}

// A refused download is a page with a message, and must not take the place of this one.
export async function download(link) {
  await idle();
  document.body.classList.add("downloading");
  try {
    const reply = await fetch(link.href, { headers: { "X-Seen-Version": page.dataset.version } });
    const disposition = reply.headers.get("Content-Disposition");
    if (disposition) return save(await reply.blob(), disposition);
    const text = await reply.text();
    if (reply.status === 409) request({}, "replace");
    await idle();
    tell(alertIn(parsed(text)) || text);
  } catch {
    tell(lostMessage());
  } finally {
    document.body.classList.remove("downloading");
  }
}

function save(content, disposition) {
  const encoded = disposition.match(/filename\*=UTF-8''(.*)/);
  const saver = document.createElement("a");
  saver.download = encoded ? decodeURIComponent(encoded[1]) : disposition.match(/filename="?([^"]*)/)[1];
  saver.href = URL.createObjectURL(content);
  saver.click();
  setTimeout(() => URL.revokeObjectURL(saver.href), 60_000);
}

for (const name of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(name, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", name === "dragover");
    if (name === "drop") upload([...event.dataTransfer.files]);
  });
}
