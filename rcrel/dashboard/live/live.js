// Asks the server for a frame whenever a slider moves, always for the latest value. The last frame stays on the page
// until a run arrives that holds every edit made so far.
import { restorePage, showFrame, togglePlay } from "../../figures/charts/frames.js";

export const live = { view: null, hand: null, wanted: null, asking: 0, asked: 0, lagging: 0, late: 0, frame: null };
const PATIENCE = 400; // ms

// The socket for this session's token, opened anew if it has closed. It answers in the order that it was asked.
function openSocket() {
  const { token } = live.view;
  if (live.socket?.token === token && live.socket.readyState <= WebSocket.OPEN) return live.socket;
  live.socket?.close();
  const socket = new WebSocket(new URL("_rcrel/frames", location.href).href.replace("http", "ws"), token);
  const waiting = [];
  const opened = new Promise((onopen) => Object.assign(socket, { onopen }));
  socket.onmessage = ({ data }) => waiting.shift()(JSON.parse(data));
  socket.onclose = () => {
    for (const done of waiting) done(null);
  };
  live.socket = Object.assign(socket, { token, opened, waiting });
  return socket;
}

// Resolves to the frame, or to null if the server could not be asked.
export function ask(request) {
  const socket = openSocket();
  socket.opened.then(() => socket.send(JSON.stringify(request)));
  return new Promise((done) => socket.waiting.push(done));
}

// Called by each run of a live page. On a slow link it may be the run of an earlier move, with another on its way.
export function connect(view) {
  const isSame = view.element === live.view?.element && view.group === live.view.group;
  const isLatest = live.hand?.phase === "end" && view.applied >= window.rcrelEdits.count;
  live.view = view;
  openSocket(); // ahead of the first drag
  if (!isSame || !live.hand || isLatest) letGo();
}

function letGo() {
  const playing = document.querySelector(".rc-play [aria-pressed=true]");
  if (playing) togglePlay(playing);
  Object.assign(live, { hand: null, wanted: null, frame: null });
  restorePage();
}

// Shows a frame at the next repaint, and again if a page run replaces any of it.
function hold(frame) {
  live.frame = frame;
  live.repaint ??= requestAnimationFrame(() => {
    const { frame, view } = live;
    live.repaint = null;
    if (!frame) return;
    if (!view.element.isConnected) letGo();
    else if ([...document.querySelectorAll("[data-slot]")].some((slot) => slot.frame !== frame)) showFrame(frame);
  });
}

new MutationObserver(() => live.frame && hold(live.frame)).observe(document.body, {
  childList: true,
  subtree: true,
});

// β comes before the charts. A drag's first frame is brief, and so is every fourth while the server lags the hand.
function isBrief(request) {
  live.lagging = request.waited ? live.lagging + 1 : 0;
  return !request.whole && (live.asked++ === 0 || live.lagging % 4 === 3);
}

// Results that the hand has long left behind are faded, so that nobody takes them for those of the present value.
async function fadingIfLate(answer) {
  const count = (change) => {
    live.late += change;
    document.body.classList.toggle("rc-late", live.late > 0);
  };
  const timer = setTimeout(() => {
    count(1);
    answer.then(() => count(-1));
  }, PATIENCE);
  return answer.finally(() => clearTimeout(timer));
}

// A second request on its way keeps the server busy while the page repaints, unless others are waiting for it.
async function follow() {
  const request = live.wanted;
  if (!request) return;
  if (live.asking >= (live.frame?.queue === 0 ? 2 : 1)) return Object.assign(request, { waited: true });
  const brief = isBrief(request);
  live.wanted = null;
  live.asking++;
  const frame = await (request.whole ? ask(request) : fadingIfLate(ask({ ...request, brief })));
  live.asking--;
  if (live.hand) frame ? hold(frame) : letGo();
  if (brief && live.hand && !live.asking) live.wanted ??= { ...request, waited: false };
  follow();
  if (!frame || request.whole) return;
  setTimeout(() => {
    if (live.frame !== frame || live.asking || live.hand.phase === "end") return;
    live.wanted = { ...request, whole: true }; // the hand is at rest, so there is time for every piece and check
    follow();
  }, 300);
}

function unseenSlots() {
  const isUnseen = ({ top, bottom }) => top > innerHeight || bottom < 0;
  const slots = [...document.querySelectorAll("[data-slot]")];
  return slots.filter((slot) => isUnseen(slot.getBoundingClientRect())).map((slot) => slot.dataset.slot);
}

addEventListener("rcrel-drag", (event) => {
  const { detail } = event;
  if (!live.view?.element.isConnected || detail.group !== live.view.group) return;
  event.preventDefault();
  if (live.frame && !live.hand) letGo(); // a hand on a slider ends Play
  const isNew = detail.phase === "start" || detail.name !== live.hand?.name || detail.value !== live.hand.value;
  if (detail.phase === "start" || !live.hand) Object.assign(live, { unseen: unseenSlots(), asked: 0 });
  live.hand = detail;
  const { name, step: notch, values } = detail;
  if (isNew) live.wanted = { name, notch, document: detail.document, values, unseen: live.unseen };
  // A slider that is only held is shown too, but its frame must not hold up that of a prompt move.
  if (detail.phase === "start") setTimeout(follow, 150);
  else follow();
});

addEventListener("click", ({ target }) => {
  const button = target.closest?.(".rc-play button");
  if (!button || !live.view?.play) return;
  if (button.run) return letGo();
  live.hand = null;
  togglePlay(button, live.view.play.start, live.view.play.count, async (step, isPlaying) => {
    const frame = await ask({ step });
    if (isPlaying()) frame ? hold(frame) : letGo();
  });
});
