module.exports = {
  testMatch: ['**/*.test.ts'],
  roots: ['<rootDir>/libs', '<rootDir>/apps', '<rootDir>/test'],
  transform: {
    '\\.[jt]s$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2022',
          parser: { syntax: 'typescript', decorators: true },
          transform: { legacyDecorator: true, decoratorMetadata: true },
        },
      },
    ],
  },
  // Nest ships as ES modules only.
  transformIgnorePatterns: ['/node_modules/(?!@nestjs/)'],
  moduleNameMapper: {
    '^@panfloor/(api|worker)$': '<rootDir>/apps/$1/src/index.ts',
    '^@panfloor/(\\w+)/(\\w+)$': '<rootDir>/libs/$1/src/$2.ts',
    '^@panfloor/(\\w+)$': '<rootDir>/libs/$1/src/index.ts',
    '^(\\.{1,2}/.*)\\.js$': '$1',
    '^(@prisma/client/runtime/.*)\\.mjs$': '$1.js',
  },
  // Without this, each use of these crosses Jest's sandbox and numeric code runs many times slower.
  sandboxInjectedGlobals: ['Math', 'Infinity', 'Array', 'Object', 'Int32Array'],
  // Only a guard against a hang: tests start real servers, on machines that may be busy.
  testTimeout: 120_000,
};
