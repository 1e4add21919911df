"""The page and a recording, as one HTML file that needs nothing else."""

import base64
import gzip
import hashlib
import json
import re
from collections.abc import Iterable

from saras.viewer.report.messages import Message
from saras.viewer.web.server import PAGE


def standalone_page(messages: Iterable[Message]) -> str:
    """Users' words go in as base64 only, so none of them can be taken for markup."""
    lines = "\n".join(message.line() for message in messages)
    recording = _base64(gzip.compress(lines.encode(), compresslevel=6, mtime=0))
    # A module in a data: address has no neighbours, so each is given a name in an import map.
    modules = {
        f"saras/{file.name}": "data:text/javascript;base64,"
        + _base64(file.read_bytes().replace(b' from "./', b' from "saras/'))
        for file in sorted(PAGE.glob("*.js"))
    }
    imports = json.dumps({"imports": modules})
    digest = _base64(hashlib.sha256(imports.encode()).digest())
    policy = (
        f"default-src 'none'; script-src data: 'sha256-{digest}'; "
        "style-src 'unsafe-inline'; img-src data:"
    )
    scripts = (
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
        f'<script type="importmap">{imports}</script>\n'
        f'<script type="module" src="{modules["saras/main.js"]}"></script>\n'
        f'<script type="application/gzip" id="recording">{recording}</script>'
    )
    page = re.sub(
        r'<link rel="stylesheet" href="(.+?)">',
        lambda link: f"<style>\n{(PAGE / link[1]).read_text('utf-8')}</style>",
        (PAGE / "index.html").read_text("utf-8"),
    )
    return page.replace('<script type="module" src="main.js"></script>', scripts)


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode()
