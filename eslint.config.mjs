import nx from '@nx/eslint-plugin';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const TESTS = ['**/*.test.ts', '**/src/testing/**', 'test/**'];

/** Each project may import those that come after it. */
const LAYERS = ['store', 'plant', 'scheduling', 'constraints'];

const boundaries = (allow = []) => ({
  '@nx/enforce-module-boundaries': [
    'error',
    {
      allow,
      depConstraints: [
        ...['api', 'worker', 'cli', 'end-to-end'].map((app) => ({ sourceTag: app, onlyDependOnLibsWithTags: LAYERS })),
        // The dashboard knows only the public API.
        { sourceTag: 'dashboard', onlyDependOnLibsWithTags: [] },
        ...LAYERS.map((lib, i) => ({ sourceTag: lib, onlyDependOnLibsWithTags: LAYERS.slice(i + 1) })),
      ],
    },
  ],
});

/** The folders of libs/plant. Data goes down this list, so each may import only those before it. */
const PLANT_FOLDERS = 'input time site recipes rules document events facts trackers problem plan planner views answers';

const inOrder = (project, folders) =>
  folders.slice(0, -1).map((folder, i) => ({
    files: [`${project}/src/${folder}/**/*.ts`],
    ignores: TESTS,
    rules: { 'no-restricted-imports': ['error', { patterns: folders.slice(i + 1).map((later) => `../${later}/*`) }] },
  }));

export default defineConfig(
  { ignores: ['dist', '.nx', 'coverage', '**/generated'] },
  typescript.configs.recommended,
  { files: ['**/*.{ts,tsx}'], plugins: { '@nx': nx }, rules: boundaries() },
  // The command line starts the API and the worker; no other app may import an app.
  { files: ['apps/cli/**/*.ts'], rules: boundaries(['@panfloor/api', '@panfloor/worker']) },
  {
    files: ['{apps,libs}/*/src/**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [typescript.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  inOrder('libs/plant', PLANT_FOLDERS.split(' ')),
  {
    files: ['apps/dashboard/src/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  {
    rules: {
      eqeqeq: ['error', 'smart'],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_$', ignoreRestSiblings: true },
      ],
    },
  },
);
