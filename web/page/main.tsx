import "./styles/index.css";

import { render } from "preact";

import { welcomeFile } from "./examples/examples.ts";
import { keepForOffline } from "./offline/register.ts";
import { Page } from "./shell/page.tsx";
import { openExerciseLink } from "./tools/course/course.tsx";
import { openWorkspace } from "./workspace/session.ts";

await openWorkspace(welcomeFile);
await openExerciseLink(location.hash);
render(<Page />, document.getElementById("page") as HTMLElement);
keepForOffline();
