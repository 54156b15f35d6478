// A real feed on this machine: one port that speaks both WebSocket and server-sent events.

import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";

/** From RFC 6455. */
const HANDSHAKE_KEY = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";

function textFrame(text) {
  const payload = Buffer.from(text);
  const length = Buffer.alloc(8);
  length.writeBigUInt64BE(BigInt(payload.length));
  const size =
    payload.length < 126 ? [payload.length] : payload.length < 65_536 ? [126, ...length.subarray(6)] : [127, ...length];
  return Buffer.concat([Buffer.from([0x81, ...size]), payload]);
}

export async function startFeed() {
  const listeners = new Map();
  const feed = {
    /** When each connection was asked for. */
    attempts: [],
    refuses: false,
    listening: () => listeners.size,
    send: (message) => {
      for (const write of listeners.values()) write(message);
    },
    hangUp: () => {
      for (const socket of listeners.keys()) socket.destroy();
    },
  };
  const accept = (socket, greet, write) => {
    feed.attempts.push(Date.now());
    if (feed.refuses) return socket.end("HTTP/1.1 503 Service Unavailable\r\nConnection: close\r\n\r\n");
    greet();
    listeners.set(socket, write);
    // All that a browser sends here is its goodbye.
    for (const ending of ["data", "error"]) socket.on(ending, () => socket.destroy());
    socket.on("close", () => listeners.delete(socket));
  };
  const server = createServer((request, response) => {
    const headers = { "Content-Type": "text/event-stream", "Access-Control-Allow-Origin": "*" };
    const write = (message) => response.write(`event: sale\ndata: ${message.replaceAll("\n", "\ndata: ")}\n\n`);
    accept(request.socket, () => response.writeHead(200, headers).write(": hello\n\n"), write);
  });
  server.on("upgrade", ({ headers }, socket) => {
    const proof = createHash("sha1").update(`${headers["sec-websocket-key"]}${HANDSHAKE_KEY}`).digest("base64");
    const lines = ["HTTP/1.1 101 Switching Protocols", "Upgrade: websocket", "Connection: Upgrade"];
    const greet = () => socket.write([...lines, `Sec-WebSocket-Accept: ${proof}`, "", ""].join("\r\n"));
    accept(socket, greet, (message) => socket.write(textFrame(message)));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => {
    feed.hangUp();
    server.close();
  };
  return Object.assign(feed, { host: `127.0.0.1:${server.address().port}`, close });
}
