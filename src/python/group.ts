import { PyTuple } from './values.js';

/** An item of `groupby`: a pair whose parts are also named `grouper` and `list`. */
export class Group extends PyTuple {}
