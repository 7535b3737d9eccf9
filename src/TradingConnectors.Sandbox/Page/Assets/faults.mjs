// @ts-check
/** @import { FaultChange, FaultPlan, FaultState } from "./types.mjs" */
import { changeFaults, readFaults } from "./api.mjs";
import { check, element, find, onChoice } from "./dom.mjs";
import { fixed } from "./format.mjs";

/** @type {Record<string, string>} */
const labels = {
  rateLimitBefore: "429 before executing",
  rateLimitAfter: "429 after executing",
  serverErrorBefore: "503 before executing",
  serverErrorAfter: "503 after executing",
  haltedChain: "dYdX: halted chain",
  laggingNode: "dYdX: lagging node",
  sequenceTaken: "dYdX: sequence taken",
  fillAfterCancel: "dYdX: fill after cancel",
};

const profiles = find("profiles", HTMLElement);
const refusal = find("refusal", HTMLElement);

/** @type {Map<string, (state: FaultState) => void>} */
const rows = new Map();

// Reads and changes take turns, so that an older answer never undoes a newer one.
/** @type {Promise<unknown>} */
let lastTurn = Promise.resolve();
let waitingChanges = 0;

/**
 * @template T
 * @param {() => Promise<T>} request
 */
function inTurn(request) {
  const turn = lastTurn.then(request, request);
  lastTurn = turn;
  return turn;
}

/** @param {FaultChange} wanted */
async function change(wanted) {
  waitingChanges++;
  try {
    const plan = await inTurn(() => changeFaults(wanted)).finally(() => waitingChanges--);
    refusal.hidden = true;
    draw(plan);
  } catch (error) {
    refuse(`The change was not confirmed: ${error instanceof Error ? error.message : error}`);
  }
}

/** @param {string} reason */
function refuse(reason) {
  refusal.textContent = reason;
  refusal.hidden = false;
}

/**
 * @param {string} fault
 * @param {string} label
 */
function rateField(fault, label) {
  const field = element("input", { type: "number", min: "0", max: "100", step: "any", required: true, ariaLabel: `${label}: rate in percent` });
  field.onchange = () => field.validity.valid ? change({ fault, rate: field.valueAsNumber / 100 }) : refuse("A rate is a number from 0 to 100 percent.");
  return field;
}

/**
 * Adds a fault's controls, and returns what keeps them current.
 * @param {string} fault
 * @param {number} harshRate
 * @returns {(state: FaultState) => void}
 */
function addRow(fault, harshRate) {
  const label = labels[fault] ?? fault[0].toUpperCase() + fault.slice(1).replace(/[A-Z]/g, letter => ` ${letter.toLowerCase()}`);
  const toggle = element("input", { type: "checkbox", role: "switch", onchange: () => change({ fault, rate: toggle.checked ? harshRate : 0 }) });
  const rate = rateField(fault, label);
  const once = element("button", { ariaLabel: `${label}: once`, onclick: () => change({ fault, once: true }) });
  const count = element("span", { className: "count" });
  let shownRate = NaN;
  find("faults", HTMLElement).append(element("li", {}, element("label", {}, toggle, label), rate, element("span", { className: "faint" }, "%"), once, count));
  return state => {
    toggle.checked = state.rate > 0;
    if (document.activeElement !== rate || state.rate !== shownRate) {
      rate.value = String(Number((state.rate * 100).toPrecision(6)));
      shownRate = state.rate;
    }

    once.textContent = state.armedOnce > 0 ? `Armed ×${state.armedOnce}` : "Once";
    once.classList.toggle("armed", state.armedOnce > 0);
    count.textContent = `${fixed(state.timesFired, 0)} fired`;
    count.classList.toggle("fired", state.timesFired > 0);
  };
}

/** @param {FaultPlan} plan */
function draw(plan) {
  if (waitingChanges > 0) {
    return;
  }

  check(profiles, plan.profile);
  for (const [fault, state] of Object.entries(plan.faults)) {
    const update = rows.get(fault) ?? addRow(fault, state.harshRate);
    rows.set(fault, update);
    update(state);
  }
}

export async function refreshFaults() {
  draw(await inTurn(readFaults));
}

onChoice(profiles, profile => change({ profile }));
