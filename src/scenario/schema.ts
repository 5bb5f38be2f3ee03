import * as z from 'zod/mini';
import { expectSchema } from '../checks/schema.js';
import { DEPRECATION_MODES } from '../model/deprecation-modes.js';
import { NETWORK_MODES } from '../model/target.js';
import {
  duration,
  key,
  mappingOf,
  named,
  oneOrMany,
  requiredKey,
  type Schema,
  scalar,
  text,
  word,
} from '../yaml/schema/parts.js';
import { SEQUENCE_PHASES } from './scenario.js';

export const FORMAT_VERSION = 1;

const variables = mappingOf(z.unknown());
const vars = (description: string): Schema => key(description, z.nullable(variables));
const init = z.enum(['none', 'systemd']);
const steps = named('steps', z.union([z.array(variables), text]));
const setting = named(
  'setting',
  z.union([
    scalar,
    z.strictObject({ path: requiredKey('Relative to the scenario file; it is made absolute.', oneOrMany(text)) }),
  ]),
);
const stepName = z.enum(SEQUENCE_PHASES);
const addPython = key('Adds Python, sudo and bash to the image.', z.boolean());

const testinfra = z.strictObject({
  testinfra: requiredKey('A file or folder of testinfra tests.', text),
  options: key('Further arguments of pytest.', z.array(setting)),
  env: key("Variables to add to pytest's environment.", mappingOf(setting)),
});

const target = z.union([
  text,
  z.strictObject({
    name: key('Its name in reports and for --target. Without `image`, also its family, such as rocky:9.', word),
    image: key('An image to use as it is. It needs Python 3.', text),
    add_python: addPython,
    family: key('ubuntu, fedora, rocky or debian, with a version after a colon if you wish.', text),
    init: key("In place of the scenario's init.", init),
    machine: key("In place of the scenario's machine.", z.boolean()),
    user: key("In place of the scenario's user.", text),
    vars: vars('Variables for this target alone.'),
  }),
]);

const hostKeys = {
  groups: key('The groups that it is in.', oneOrMany(text)),
  vars: vars('Its host variables.'),
  image: key("In place of the target's image.", text),
  add_python: addPython,
  init: key("In place of the target's init.", init),
  machine: key("In place of the target's machine.", z.boolean()),
  user: key("In place of the target's user. It is the host's ansible_user.", text),
  hostname: key("The container's host name. Default: its name.", text),
  command: key("What the container runs; [] is the image's own command. Default: it only waits.", z.array(word)),
  env: key("Variables to add to the container's environment.", mappingOf(scalar)),
  tmpfs: key('Folders to mount as tmpfs.', oneOrMany(text)),
};

const hosts = z.union([
  mappingOf(z.nullable(z.strictObject(hostKeys))),
  z.array(z.union([text, z.strictObject({ name: requiredKey('Its name in the inventory.', text), ...hostKeys })])),
]);

const sidecar = z.strictObject({
  image: requiredKey('Its image, which needs no Python.', text),
  env: key('Variables to add to its environment.', mappingOf(scalar)),
  command: key("In place of the image's command.", z.array(word)),
  files: key(
    'Files and folders to copy in, relative to the scenario, each under its path in the sidecar.',
    mappingOf(text),
  ),
  wait: key(
    'When it is ready. Default: once it has started.',
    z.strictObject({
      log: key('Text that its output must have.', text),
      command: key('A shell line that must succeed in it.', text),
      healthy: key("The image's health check must pass.", z.boolean()),
      timeout: key('How long that may take. Default: 60s.', duration),
    }),
  ),
  stateless: key('The role changes nothing in it, so checkpoints may leave it out.', z.boolean()),
});

const group = z.strictObject({
  vars: vars('Its group variables.'),
  children: key('Groups that are part of it.', oneOrMany(text)),
});

const answer = named(
  'answer',
  z.strictObject({
    status: key('Default: 200, or 302 with `redirect`.', z.int().check(z.minimum(100), z.maximum(599))),
    method: key('Answers only this method. Default: any.', text),
    headers: key('Headers of the answer.', mappingOf(scalar)),
    json: key('A value to send as JSON.', z.unknown()),
    body: key('Text to send.', scalar),
    text: key('The same as `body`.', scalar),
    file: key('A file to send, relative to the scenario.', text),
    redirect: key('A URL to redirect to.', text),
  }),
);

const injection = z.strictObject({
  task: requiredKey('The name of the task, or its file:line.', word),
  fail: key("The failure's message.", word),
  rc: key('The exit code in its result.', z.int()),
  stderr: key('The standard error in its result.', z.string()),
  times: key('Only the first N attempts fail. Default: all.', z.int().check(z.minimum(1))),
});

export const scenarioSchema = z.strictObject({
  version: key('The version of this format.', z.literal(FORMAT_VERSION)),
  name: key("Its name in reports. Default: the file's name.", word),
  role: key('The folder of the role under test. Default: the role that holds this file.', text),
  playbook: key('A playbook to run in place of the role.', text),
  targets: requiredKey(
    'Where to run: families such as ubuntu or rocky:9, and images.',
    z.union([z.array(target).check(z.minLength(1)), text]),
  ),
  hosts: key('Several containers for each target, by name. Default: one, named instance.', hosts),
  sidecars: key('Services on the same network, by name. They are not in the inventory.', mappingOf(sidecar)),
  groups: key('Variables and children of inventory groups.', mappingOf(z.nullable(group))),
  init: key('systemd boots it in each container. Default: none.', init),
  machine: key(
    'Lets the role set sysctls, mount, load firewall rules and reboot, with no privilege. Default: true with systemd.',
    z.boolean(),
  ),
  network: key('The network of the containers. Default: bridge.', z.enum(NETWORK_MODES)),
  user: key(
    "The account that tasks run as. It is made, with passwordless sudo, unless the image has it. Default: the image's USER.",
    text,
  ),
  become: key('Whether the play uses become. Default: false.', z.boolean()),
  gather_facts: key('Whether the play gathers facts. Default: true.', z.boolean()),
  vars: vars('Variables for the role.'),
  extra_vars: vars('Variables that win over all others, as with --extra-vars.'),
  tags: key('Runs only tasks with these tags.', oneOrMany(word)),
  skip_tags: key('Skips tasks with these tags.', oneOrMany(word)),
  idempotence_skip_tags: key('Also skips tasks with these tags on the idempotence run.', oneOrMany(word)),
  ansible: key(
    "The versions of ansible-core to test under, such as 2.22. With supported, all from the role's min_ansible_version.",
    oneOrMany(word),
  ),
  deprecations: key(
    'fail makes a deprecation in the role a failure, and off hides all. Default: warn.',
    z.union([z.enum(DEPRECATION_MODES), z.literal(false)]),
  ),
  vault_password_file: key('The file that holds the vault password.', text),
  env: key("Variables to add to the controller's environment.", mappingOf(setting)),
  cwd: key("The controller's working folder. Default: the scenario file's.", text),
  ansible_cfg: key('Settings by section, in place of any ansible.cfg.', mappingOf(mappingOf(setting))),
  vars_dirs: key("Further folders whose group_vars/ and host_vars/ count as the inventory's.", oneOrMany(text)),
  requirements: key('Files that list roles and collections to install.', oneOrMany(text)),
  install_dependencies: key(
    'false installs nothing; with try, what cannot be installed is only a warning. Default: true.',
    z.union([z.boolean(), z.literal('try')]),
  ),
  prepare: key('Ansible tasks or a playbook file, run first and outside the idempotence check.', steps),
  side_effect: key('Ansible tasks or a playbook file, run after the expectations and before verify.', steps),
  verify: key(
    'Ansible tasks, a playbook file or testinfra tests, run last. They must succeed.',
    z.union([z.array(variables), text, testinfra]),
  ),
  cleanup: key('Ansible tasks or a playbook file, run at the very end, also after a failure.', steps),
  sequence: key(
    'The steps in order, each perhaps with a playbook of its own. Default: each step but check once.',
    z.array(
      z.union([
        stepName,
        z.strictObject(Object.fromEntries(SEQUENCE_PHASES.map((name) => [name, key('Its playbook.', text)]))),
      ]),
    ),
  ),
  http: key("Answers for the target's own requests, by URL.", mappingOf(oneOrMany(answer))),
  inject: key('Tasks to make fail in the first run.', z.array(injection)),
  engines_may_differ: key(
    'What --engine both leaves out of its comparison.',
    z.strictObject({
      paths: key('Globs of files in the container, with all below them.', oneOrMany(text)),
      tasks: key('Tasks, each by its name or its file:line.', oneOrMany(word)),
    }),
  ),
  expect: key('What must hold.', expectSchema),
});
