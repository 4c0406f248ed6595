import { defineConfig } from 'vitest/config';

const project = (name, options = {}) => ({
  test: { name, include: [`test/${name}/**/*.test.ts`], testTimeout: 30_000, ...options },
});

export default defineConfig({
  test: { projects: [project('unit'), project('adapter'), project('outside')] },
});
