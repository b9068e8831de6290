import js from '@eslint/js';
import globals from 'globals';

const markup = ['innerHTML', 'outerHTML', 'insertAdjacentHTML'];

/** The page's folders, lowest first. Each may import from those on the lines above its own. */
const layers = [
  ['common'],
  ['hub', 'resident', 'link'],
  ['widgets'],
  ['alarm'],
  ['now', 'ward', 'incident', 'history', 'installer', 'offline'],
  ['frame'],
  ['start'],
];

const directions = layers.map((folders, level) => ({
  files: folders.map((folder) => `**/page/${folder}/*.js`),
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: layers.slice(level).flatMap((higher) => higher.map((folder) => `../${folder}/*`)) },
    ],
  },
}));

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      curly: 'error',
      eqeqeq: 'error',
      'max-lines': ['error', 200],
      'no-console': 'error',
      'no-implied-eval': 'error',
      'no-restricted-properties': [
        'error',
        ...markup.map((property) => ({ property, message: 'Build elements with dom.js.' })),
      ],
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
    },
  },
  ...directions,
  { files: ['gateway/src/test/js/*.js'], languageOptions: { globals: globals.node } },
];
