// @ts-check
/** @import { FaultChange, FaultPlan, Info, Venue, View } from "./types.mjs" */

const patience = 5000;

/**
 * @param {string} route
 * @param {RequestInit} [request]
 * @returns {Promise<unknown>}
 */
async function ask(route, request) {
  const response = await fetch(`/sandbox/${route}`, { ...request, signal: AbortSignal.timeout(patience) });
  if (!response.ok) {
    throw new Error(await response.text());
  }

  return response.json();
}

export const readInfo = () => /** @type {Promise<Info>} */ (ask("info"));

export const readFaults = () => /** @type {Promise<FaultPlan>} */ (ask("faults"));

/**
 * @param {Venue} venue
 * @param {string} pair
 */
export const readView = (venue, pair) => /** @type {Promise<View>} */ (ask(`view/${venue}?${new URLSearchParams({ pair })}`));

/** @param {FaultChange} change */
export const changeFaults = change =>
  /** @type {Promise<FaultPlan>} */ (ask("faults", { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(change) }));
