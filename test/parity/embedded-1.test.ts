/** @module-tag live */
import { holdEmbeddedToRecords } from './runner/suite.js';

holdEmbeddedToRecords(1, 3);
