/** @module-tag live */
import { holdEmbeddedToRecords } from './runner/suite.js';

holdEmbeddedToRecords(3, 3);
