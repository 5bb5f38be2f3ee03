/** @module-tag live */
import { holdEmbeddedToRecords } from './runner/suite.js';

holdEmbeddedToRecords(2, 3);
