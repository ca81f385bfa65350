// Dash says nothing when a callback's request fails, so a user would go on typing into a page that saves nothing.
(() => {
  const banner = Object.assign(document.createElement("div"), { className: "connection", role: "alert" });
  const READING_MS = 8000;
  let shownAt = 0;
  let leaving = false;
  addEventListener("beforeunload", () => { leaving = true; setTimeout(() => { leaving = false; }, 1000); });

  const show = (text) => {
    banner.textContent = text;
    shownAt = Date.now();
    document.body.append(banner);
  };
  banner.addEventListener("click", () => banner.remove());

  const send = window.fetch;
  window.fetch = async (...request) => {
    if (!String(request[0]).includes("_dash-update-component")) return send(...request);
    let response;
    try {
      response = await send(...request);
    } catch (error) {
      if (leaving) return new Promise(() => {}); // The page is on its way out, and nothing has gone wrong.
      show("The wwtp-dash server does not answer, so changes are not being saved. Start it again, then reload.");
      throw error;
    }
    if (response.status === 401) {
      location.reload(); // Signed out, or the link was revoked: the server says which.
      return new Promise(() => {});
    }
    if (response.status === 413) show("That is more than the server accepts. Choose a smaller file.");
    else if (response.status === 503 && response.headers.get("Content-Type")?.startsWith("text/plain")) show(await response.clone().text());
    else if (!response.ok) show(`The server refused the last change (error ${response.status}). Reload the page and try again.`);
    else if (Date.now() - shownAt > READING_MS) banner.remove();
    return response;
  };
})();
