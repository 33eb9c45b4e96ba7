// The workbench: its steps in order, and the list that leads to them.

import { fill, find, html } from "../shared/dom.js";
import { areas } from "../steps/areas.js";
import { data } from "../steps/data.js";
import { forecast } from "../steps/forecast.js";
import { graduation } from "../steps/graduation.js";
import { lifeTable } from "../steps/life-table.js";
import { model } from "../steps/model.js";
import { population } from "../steps/population.js";
import { price } from "../steps/price.js";
import { pyramid } from "../steps/pyramid.js";

const steps = [data, population, pyramid, graduation, lifeTable, areas, model, forecast, price];

fill(
  find("main"),
  steps.map((step) => step.element),
);
fill(
  find("nav"),
  steps.map(({ element, title }, i) => html("a", { href: `#${element.id}` }, `${i + 1}. ${title}`)),
);
data.refresh();
