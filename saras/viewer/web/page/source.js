// Where messages come from and commands go: the server, or a recording inside the page.

import { byId } from "./dom.js";

/** Calls `opened()` before the first message, and again if they start over after a break. */
export async function listen({ opened, received, closed }) {
  const recording = byId("recording");
  if (recording) {
    opened();
    received(await unpack(recording.textContent));
    return closed();
  }
  const feed = new EventSource("feed");
  feed.onopen = opened;
  feed.onmessage = (event) => received(JSON.parse(event.data));
  feed.onerror = closed;
  feed.addEventListener("end", () => {
    feed.close();
    closed();
  });
}

async function unpack(base64) {
  const stream = new Blob([bytesOf(base64)]).stream().pipeThrough(new DecompressionStream("gzip"));
  const text = await new Response(stream).text();
  return text.split("\n").map((line) => JSON.parse(line));
}

export function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** It is in the address's fragment, which a browser sends to nobody. */
export const token = () => new URLSearchParams(location.hash.slice(1)).get("token");

let sending = Promise.resolve();

/** Send a command, after any that are on their way. Resolves to whether it was obeyed. */
export function send(command) {
  const request = {
    method: "POST",
    headers: { Authorization: `Bearer ${token()}` },
    body: JSON.stringify(command),
  };
  sending = sending.then(() => fetch("control", request)).then((reply) => reply.ok, () => false);
  return sending;
}
