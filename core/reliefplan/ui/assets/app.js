// Sets the page's language, guards unsaved data, and translates Streamlit's built-in labels.
(function (settings) {
  "use strict";
  document.documentElement.lang = settings.language;
  window.onbeforeunload = settings.hasOwnData ? (event) => event.preventDefault() : null;

  const builtIn =
    '[data-testid="stFileUploaderDropzone"] button, [data-testid="stMainMenuPopover"], ' +
    '[data-testid="stStatusWidget"], [data-testid="stSkipToContent"], [role="listbox"][data-empty]';

  function translate() {
    for (const part of document.querySelectorAll(builtIn)) {
      const texts = document.createTreeWalker(part, NodeFilter.SHOW_TEXT);
      while (texts.nextNode()) {
        const node = texts.currentNode, english = node.english || node.data;
        if (!Object.hasOwn(settings.words, english)) continue;
        node.english = english;
        node.data = settings.words[english];
      }
    }
  }

  window.reliefplanWatcher?.disconnect();
  window.reliefplanWatcher = new MutationObserver(translate);
  window.reliefplanWatcher.observe(document.body, { childList: true, subtree: true });
  translate();
});
