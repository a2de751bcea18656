// The text that lies within a box of the window, with that of fields and of the maps' frames.
(box) => {
  function textOf(document, left, top) {
    const isInside = (rect) => {
      const x = left + rect.x + rect.width / 2, y = top + rect.y + rect.height / 2;
      return rect.width > 0 && x > box.x && x < box.x + box.width && y > box.y && y < box.y + box.height;
    };
    const parts = [], walker = document.createTreeWalker(document.body, NodeFilter.SHOW_ALL);
    while (walker.nextNode()) {
      const node = walker.currentNode;
      if (node.nodeType === Node.TEXT_NODE) {
        const range = document.createRange();
        range.selectNode(node);
        if (isInside(range.getBoundingClientRect())) parts.push(node.data);
      } else if (node.matches?.("input:is([type=text], [type=number])")) {
        if (isInside(node.getBoundingClientRect())) parts.push(node.value);
      } else if (node.contentDocument?.body) {
        const frame = node.getBoundingClientRect();
        parts.push(textOf(node.contentDocument, frame.x, frame.y));
      }
    }
    return parts.join(" ");
  }
  return textOf(document, 0, 0);
}
