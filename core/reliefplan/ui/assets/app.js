// Sets the page's language, guards unsaved data, resumes after a sleep, and translates
// Streamlit's built-in labels.
(function (settings) {
  "use strict";
  document.documentElement.lang = settings.language;
  window.onbeforeunload = settings.reloadLosesWork ? (event) => event.preventDefault() : null;

  const builtIn =
    '[data-testid="stFileUploaderDropzone"] button, [data-testid="stMainMenuPopover"], ' +
    '[data-testid="stTopNav"], [data-testid="stSkipToContent"], [role="listbox"][data-empty], ' +
    '[data-testid="stDateInput"]';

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

  // Streamlit reconnects without running the page. If the server has dropped the visit meanwhile,
  // it would ignore the next change. Buttons are disabled for as long as the connection is down.
  function resume(changes) {
    const button = document.querySelector(".st-key-resume button");
    if (changes.some((change) => change.target === button) && !button.disabled) button.click();
  }

  window.reliefplanWatchers?.forEach((watcher) => watcher.disconnect());
  const [words, connection] = (window.reliefplanWatchers = [translate, resume].map((each) => new MutationObserver(each)));
  words.observe(document.body, { childList: true, subtree: true });
  connection.observe(document.body, { attributeFilter: ["disabled"], subtree: true });
  translate();
});
