// The forms that ask how an incident ended, and the banner for a close that came too late.

import { get, path, post } from '../common/api.js';
import { h } from '../common/dom.js';
import { OUTCOMES } from '../common/format.js';
import { badge, button } from '../common/parts.js';
import { nounFor } from '../hub/falls.js';
import { banner } from '../widgets/banners.js';
import { openSheet, options } from '../widgets/sheet.js';
import { closeOf, dismiss, refusedCloses, startClose } from './closing.js';

/** @import {Incident, Resident} from '../common/types.js' */
/** @import {Hub} from '../hub/hub.js' */
/** @import {Close, Report} from './closing.js' */

const MAX_NOTE_LENGTH = 2000;
const ENDINGS = { ...OUTCOMES, false: 'False alarm' };

/** @param {Report} report @param {Record<string, string>} outcomes */
const reportFields = ({ outcome, note }, outcomes) => [
  options('outcome', 'How did it end?', outcomes, outcome),
  h('label', {}, 'Note', h('textarea', { name: 'note', maxlength: MAX_NOTE_LENGTH }, note)),
];

/** @param {Hub} hub @param {Resident} resident with at least one fall */
export function askToClose(hub, resident) {
  const { falls, name } = resident;
  const noun = `${nounFor(falls)}${falls.length > 1 ? 's' : ''}`;
  const fields = [
    falls.some((fall) => !fall.arrived_at) &&
      h('p', {}, badge('warn', 'Nobody has said that they are there. Closing stops the calls.')),
    reportFields(closeOf(falls)?.report ?? {}, ENDINGS),
  ];
  openSheet(`Close the ${noun} of ${name}?`, fields, `Close the ${noun}`, (report) =>
    startClose(hub, resident, report),
  );
}

/** @param {Hub} hub @param {Incident} incident one that is closed @param {() => void} [saved] */
export function askForReport(hub, incident, saved) {
  const title = `Outcome for ${incident.resident_name}`;
  openSheet(title, reportFields(incident, OUTCOMES), 'Save', async (report) => {
    await post(path`incidents/${incident.id}/resolve`, { ...report, amend: true });
    saved?.();
    hub.dispatchEvent(new Event('news'));
  });
}

/** The first carer's outcome stands unless it is changed on purpose. @param {Hub} hub @param {Close} close */
function refusal(hub, close) {
  const { resident, report, failure, refusedId } = close;
  const typed = [ENDINGS[report.outcome], report.note].filter(Boolean).join('. ');
  const done = () => dismiss(hub, close);
  const addNote = (first) =>
    askForReport(hub, { ...first, note: [first.note, typed].filter(Boolean).join('\n') }, done);
  return banner(
    refusedId,
    'warn',
    'warn',
    `Your close for ${resident.name} was not saved:`,
    [failure, '. ', typed && `You had put: ${typed}`],
    [
      // The banner above says so if the hub has gone.
      typed && button('Add my note', () => get(path`incidents/${refusedId}`).then(addNote, () => null)),
      button('Dismiss', done),
    ],
  );
}

/** @param {Hub} hub */
export const refusalBanners = (hub) => refusedCloses().map((close) => refusal(hub, close));
