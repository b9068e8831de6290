import assert from 'node:assert/strict';
import { beforeEach, test } from 'node:test';
import { MemoryStorage } from './fixtures.js';

const CARER = { role: 'carer' };
const ANN = { role: 'sensor', resident: 'ann' };
let loads = 0;

/** Loads the page in a tab, which is a new one unless its storage is given. */
async function load(storage = new MemoryStorage()) {
  globalThis.sessionStorage = storage;
  return { ...(await import(`#page/common/token.js?load=${loads++}`)), storage };
}

const tokenAfterLoad = async (storage) => (await load(storage)).currentToken();

beforeEach(() => {
  globalThis.localStorage = new MemoryStorage();
});

test('a token that stays signed in is there in a new tab, with its resident', async () => {
  (await load()).keepToken('sensor', ANN, true);
  const next = await load();
  assert.deepEqual([next.currentToken(), next.lastSignIn().resident], ['sensor', 'ann']);
});

test('a token for one tab outlives a reload, and is not written to the device', async () => {
  const tab = await load();
  tab.keepToken('secret', CARER, false);
  assert.equal(await tokenAfterLoad(tab.storage), 'secret');
  assert.equal(await tokenAfterLoad(), null);
  assert.doesNotMatch([...localStorage].join(), /secret/);
});

test('signing out reaches another tab of that token, even after a new sign-in', async () => {
  const asleep = await load();
  asleep.keepToken('admin', CARER, true);
  (await load()).forgetToken();
  assert.equal(localStorage.size, 0);
  (await load()).keepToken('admin', CARER, true);
  assert.equal(await tokenAfterLoad(asleep.storage), null);
});

test("two tabs keep their own tokens, and one that signs out does not get the other's", async () => {
  const carer = await load();
  carer.keepToken('carer', CARER, true);
  (await load()).keepToken('admin', CARER, true);
  const reloaded = await load(carer.storage);
  assert.equal(reloaded.currentToken(), 'carer');
  reloaded.forgetToken();
  assert.equal(await tokenAfterLoad(carer.storage), null);
  assert.equal(await tokenAfterLoad(), 'admin');
});

test("a carer who signs in and out on a resident's tablet leaves their screen signed in", async () => {
  (await load()).keepToken('sensor', ANN, true);
  const visit = await load();
  visit.keepToken('carer', CARER, true);
  visit.forgetToken();
  assert.equal(await tokenAfterLoad(), 'sensor');
});

test('where storage is blocked, the token works until a reload', async () => {
  globalThis.localStorage = null;
  const tab = await load(null);
  tab.keepToken('carer', CARER, true);
  assert.equal(tab.currentToken(), 'carer');
  assert.equal(await tokenAfterLoad(null), null);
});
