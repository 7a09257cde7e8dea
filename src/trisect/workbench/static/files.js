// Uploads, pastes and downloads.

import { alertIn, parsed, tell } from "./notice.js";
import { idle, lostMessage, page, request } from "./requests.js";

const SYSTEM_FILE = /^(\.|~\$|__MACOSX$|Thumbs\.db$|desktop\.ini$)/;
// Far more than the server takes. A home folder that is dropped by mistake has no end.
const MOST_FILES_LISTED = 2000;

export function upload(files) {
  const { mostBytes, tooLarge } = page.dataset;
  const bytes = files.reduce((sum, file) => sum + file.size, 0);
  if (bytes > mostBytes || files.length > MOST_FILES_LISTED) return tell(tooLarge);
  if (!files.length) return;
  const status = `Reading ${files.length > 1 ? `${files.length} files` : files[0].name}…`;
  request({ path: "/open", status, fields: [["action", "upload"], ...files.map((file) => ["files", file])] });
}

// A folder comes as a file that cannot be sent. The entries are gone once the event has passed.
async function uploadDropped({ items }) {
  const dropped = [...items].filter((item) => item.kind === "file").map((item) => [item.webkitGetAsEntry(), item.getAsFile()]);
  const files = [];
  try {
    for (const [entry, file] of dropped) {
      if (entry?.isDirectory) await collect(entry, files);
      else files.push(file);
    }
  } catch {
    return tell("That folder cannot be read. Open it, and drop its files.");
  }
  if (files.length) upload(files);
  else tell("That folder has no files in it.");
}

async function collect(folder, files) {
  const reader = folder.createReader();
  while (files.length <= MOST_FILES_LISTED) {
    const entries = await new Promise((done, fail) => reader.readEntries(done, fail));
    if (!entries.length) return;
    for (const entry of entries.filter(({ name }) => !SYSTEM_FILE.test(name))) {
      if (entry.isDirectory) await collect(entry, files);
      else files.push(await new Promise((done, fail) => entry.file(done, fail)));
    }
  }
}

// The paste stays with its step of the history: Back finds it, and a new first screen is empty.
document.addEventListener("submit", ({ target }) => {
  try {
    history.replaceState({ pasted: target.elements.cells?.value }, "");
  } catch {
    // Too large for the history. It is still sent.
  }
});

function restorePaste() {
  const cells = page.querySelector("#cells");
  if (cells && history.state?.pasted) cells.value ||= history.state.pasted;
}

document.addEventListener("pageshown", restorePaste);
restorePaste();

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
    if (name === "drop") uploadDropped(event.dataTransfer);
  });
}
