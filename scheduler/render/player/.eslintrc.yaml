root: true
env: {browser: true, es2020: true}
parserOptions: {ecmaVersion: 2020}
extends: eslint:recommended
rules: {eqeqeq: error, no-var: error, prefer-const: error, curly: error, semi: error, no-eval: error}
