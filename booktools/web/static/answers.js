// The answer boxes of a page of exercises.
(() => {
  const forms = [...document.querySelectorAll("form.answer")];
  const panel = document.querySelector(".answers-progress");
  const undo = panel.querySelector("[data-clear=undo]");
  const boxesOf = (form) => [...form.querySelectorAll("input")];
  let cleared = {};

  /** Judge what is in the boxes, show the reply, and give the status. */
  function reply(form) {
    const [first, ...others] = boxesOf(form).map((box) => box.value);
    const isWholeList = !others.join("").trim() && !bookTyped.readings(first).length;
    const key = JSON.parse(form.dataset.key);
    const [status, remark] = bookJudge(key, isWholeList ? first : [first, ...others]);
    form.dataset.status = status;
    form.querySelector("output").textContent = `Exercise ${form.dataset.part}: ${remark}`;
    return status;
  }

  function forgetReply(form) {
    delete form.dataset.status;
    form.querySelector("output").textContent = "";
  }

  function showProgress() {
    const answers = bookProgress.read();
    const right = forms.filter((form) => answers[form.dataset.part]?.right).length;
    const warning = bookProgress.isSaved() ? "" : " They cannot be saved in this browser.";
    panel.querySelector("strong").textContent = `${right} of ${forms.length} right.${warning}`;
  }

  function restore() {
    const answers = bookProgress.read();
    for (const form of forms) {
      const answer = answers[form.dataset.part];
      for (const [k, box] of boxesOf(form).entries()) box.value = answer?.typed[k] ?? "";
      if (answer) reply(form);
      else forgetReply(form);
    }
    showProgress();
  }

  for (const form of forms) {
    form.addEventListener("input", () => forgetReply(form));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const status = reply(form);
      const answers = bookProgress.read();
      const typed = boxesOf(form).map((box) => box.value);
      answers[form.dataset.part] = { typed, right: status === "right" };
      if (status === "not attempted") delete answers[form.dataset.part];
      bookProgress.write(answers);
      showProgress();
    });
  }

  panel.addEventListener("click", ({ target }) => {
    const what = target.dataset.clear;
    if (!what) return;
    let answers = bookProgress.read();
    if (what === "undo") {
      answers = { ...cleared, ...answers };
      cleared = {};
      panel.querySelector("button").focus();
    } else {
      cleared = { ...cleared, ...answers };
      const parts = what === "all" ? Object.keys(answers) : forms.map((form) => form.dataset.part);
      for (const part of parts) delete answers[part];
    }
    undo.hidden = what === "undo";
    bookProgress.write(answers);
    restore();
  });

  restore();
})();
