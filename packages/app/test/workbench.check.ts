// The suites that try each control, take whole jobs through the page and the command, audit every state, or load the page
// again and again. They are too long for `npm test`.
import "./suites/features.js";
import "./suites/fields.js";
import "./suites/models.js";
import "./suites/figure.js";
import "./suites/showing.js";
import "./suites/jobs.js";
import "./suites/lab.js";
import "./suites/controls.js";
import "./suites/access.js";
// Last, since the tests that need a tab of their own make the next load the page again.
import "./suites/keeping.js";
import "./suites/hosting.js";
