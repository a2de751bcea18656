// Sets the page's language, guards unsaved data, and translates Streamlit's built-in labels.
(function (settings) {
  "use strict";
  document.documentElement.lang = settings.language;
  window.onbeforeunload = settings.reloadLosesWork ? (event) => event.preventDefault() : null;

  const builtIn =
    '[data-testid="stFileUploaderDropzone"] button, [data-testid="stMainMenuPopover"], ' +
    '[data-testid="stTopNav"], [data-testid="stSkipToContent"], [role="listbox"][data-empty]';

  function translate() {
    for (const part of document.querySelectorAll(builtIn)) {
      const texts = document.createTreeWalker(part, NodeFilter.SHOW_TEXT);
      while (texts.nextNode()) {
        const node = texts.currentNode, english = node.data === node.translated ? node.english : node.data;
        const pattern = english.replace(/\d+/, "#");
        if (!Object.hasOwn(settings.words, pattern)) continue;
        node.english = english;
        node.data = node.translated = settings.words[pattern].replace("#", english.match(/\d+/));
      }
    }
  }

  window.reliefplanWatcher?.disconnect();
  window.reliefplanWatcher = new MutationObserver(translate);
  window.reliefplanWatcher.observe(document.body, { childList: true, subtree: true });
  translate();
});
