"""Run the vignettes, and write each with its output as Markdown in vignettes/rendered/.

Usage: python scripts/render_vignettes.py [vignettes/NAME.py ...]
"""

from __future__ import annotations

import base64
import io
import re
import sys
import tempfile
from pathlib import Path

import jupytext
import nbclient
from nbformat import NotebookNode
from PIL import Image
from traitlets.config import Config

ROOT = Path(__file__).resolve().parents[1]
SOURCES = sorted((ROOT / "vignettes").glob("*.py"), key=lambda path: int(path.stem.split("-")[0]))
RENDERED = ROOT / "vignettes" / "rendered"

# Python starts a warning with the kernel's temporary file, and ends it with the calling line.
_WARNING = re.compile(r"^\S+:\d+: (\w*Warning: .*\n)(?:  .*\n)?", re.MULTILINE)


def execute(source: Path) -> NotebookNode:
    """The notebook with its outputs, from a new kernel in an empty directory."""
    with tempfile.TemporaryDirectory() as folder:
        # Socket files in a private folder, where the default would open TCP ports.
        config = Config(KernelManager={"transport": "ipc", "ip": f"{folder}/kernel"})
        return nbclient.execute(
            jupytext.read(source),
            folder,
            kernel_name="python3",
            coalesce_streams=True,
            config=config,
        )


def to_markdown(notebook: NotebookNode, name: str) -> tuple[str, dict[str, bytes]]:
    """The page, and its pictures by file name."""
    parts = [f"<!-- Made from vignettes/{name}.py by scripts/render_vignettes.py. -->"]
    pictures: dict[str, bytes] = {}
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            parts.append(cell.source.replace("](../", "](../../"))
            continue
        parts.append(f"```python\n{cell.source}\n```")
        for output in cell.outputs:
            if "image/png" in output.get("data", {}):
                file = f"{name}-{len(pictures) + 1}.png"
                pictures[file] = base64.b64decode(output.data["image/png"])
                parts.append(f"![{cell.metadata['alt']}]({file})")
            else:
                parts.append(f"```text\n{_text(output)}\n```")
    return "\n\n".join(parts) + "\n", pictures


def _text(output: NotebookNode) -> str:
    text = output.text if output.output_type == "stream" else output.data["text/plain"]
    return "\n".join(line.rstrip() for line in _WARNING.sub(r"\1", text).splitlines())


def render(source: Path) -> None:
    page, pictures = to_markdown(execute(source), source.stem)
    for old in RENDERED.glob(f"{source.stem}-*.png"):
        old.unlink()
    for file, picture in pictures.items():
        # A palette makes a plot a third of the size.
        image = Image.open(io.BytesIO(picture)).convert("RGB")
        image.quantize(dither=Image.Dither.NONE).save(RENDERED / file, optimize=True)
    (RENDERED / f"{source.stem}.md").write_text(page, encoding="utf-8")


if __name__ == "__main__":
    for path in [Path(name) for name in sys.argv[1:]] or SOURCES:
        print(path.name, flush=True)
        render(path)
