export { dialectProblems } from './dialect.js';
export { permissionProblems } from './permission-use.js';
