// Saves a drawing (ui/blocks.py) as SVG, or as a PNG on white.
document.addEventListener("click", (event) => {
  const save = event.target.closest(".figure-save [data-save]");
  const drawing = save?.closest(".figure").querySelector("img.drawing");
  if (!drawing) return;
  const link = Object.assign(document.createElement("a"), { href: drawing.src, download: `${save.dataset.name}.${save.dataset.save}` });
  if (save.dataset.save === "png") {
    const width = 2400;
    const height = Math.round((width * drawing.naturalHeight) / drawing.naturalWidth);
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    const pen = canvas.getContext("2d");
    pen.fillStyle = "white";
    pen.fillRect(0, 0, width, height);
    pen.drawImage(drawing, 0, 0, width, height);
    link.href = canvas.toDataURL("image/png");
  }
  link.click();
});
