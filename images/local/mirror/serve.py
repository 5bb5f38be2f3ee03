"""Serves /srv/repo, at no more than MEGABITS a second if that is set. /served lists the packages sent so far."""

import os
import time
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from typing import Any, List

PIECE = 64 * 1024
BYTES_A_SECOND = float(os.environ.get("MEGABITS") or "inf") * 125_000
served: List[str] = []


class Mirror(SimpleHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self) -> None:
        if self.path.endswith(".deb"):
            served.append(self.path)
        if self.path != "/served":
            return super().do_GET()
        body = "\n".join(served).encode()
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def copyfile(self, source: Any, outputfile: Any) -> None:
        due = time.monotonic()
        for piece in iter(lambda: source.read(PIECE), b""):
            due += len(piece) / BYTES_A_SECOND
            time.sleep(max(0, due - time.monotonic()))
            outputfile.write(piece)


os.chdir("/srv/repo")
server = ThreadingHTTPServer(("", 80), Mirror)
print("Serving")
server.serve_forever()
