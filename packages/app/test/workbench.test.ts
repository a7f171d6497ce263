// One file, so that the page is built and the browser is started only once. workbench.check.ts has the other suites.
import "./suites/walk-throughs.js";
import "./suites/opening.js";
import "./suites/bad-input.js";
