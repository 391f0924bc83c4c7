import type { Action } from "./action";
import { ADD_ACTIONS } from "./add-actions";
import { ALIGN_ACTIONS, LAY_OUT, NUDGE_ACTIONS } from "./arrange-actions";
import { CAMERA_ACTIONS, PAN_ACTIONS } from "./camera-actions";
import { CLIPBOARD_ACTIONS } from "./clipboard-actions";
import { COMMENT_ACTIONS } from "./comment-actions";
import { SHOW_CYCLES } from "./cycle-actions";
import { CHECK_DATA } from "./data-actions";
import { EDIT_ACTIONS } from "./edit-actions";
import { EXPLORE_ACTIONS } from "./explore-actions";
import { HISTORY_ACTIONS } from "./history-actions";
import { LINT_ACTIONS } from "./lint-actions";
import { OPEN_PLAYGROUND } from "./playground-actions";
import { PROJECT_ACTIONS } from "./project-actions";
import { SAMPLE_DATA_ACTIONS } from "./sample-data-actions";
import { SELECT_ACTIONS } from "./select-actions";
import { TEXT_ACTIONS } from "./text-actions";

/** Where actions share a key, the first that applies takes it: an arrow nudges, steps through columns, or pans. */
export const ALL_ACTIONS: readonly Action[] = [
  ADD_ACTIONS,
  PROJECT_ACTIONS,
  SAMPLE_DATA_ACTIONS,
  COMMENT_ACTIONS,
  HISTORY_ACTIONS,
  LINT_ACTIONS,
  EDIT_ACTIONS,
  CLIPBOARD_ACTIONS,
  TEXT_ACTIONS,
  [LAY_OUT, ...ALIGN_ACTIONS, ...NUDGE_ACTIONS],
  SELECT_ACTIONS,
  EXPLORE_ACTIONS,
  [OPEN_PLAYGROUND],
  [SHOW_CYCLES],
  [CHECK_DATA],
  CAMERA_ACTIONS,
  PAN_ACTIONS,
].flatMap((actions) => Object.values<Action>(actions));
