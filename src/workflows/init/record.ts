import { isMap, parseDocument, type YAMLMap } from 'yaml';
import { gatherFacts } from '../../executor/embedded/facts/index.js';
import { readHostState } from '../../host/state/index.js';
import { writeFileAtomically } from '../../local/cache.js';
import type { Report } from '../../model/results.js';
import { sourceLines } from '../../report/code-frame.js';
import type { RunOptions } from '../../runner/options.js';
import { convergePlaybook } from '../../runner/playbooks.js';
import { runScenariosWith } from '../../runner/run-scenarios.js';
import type { Scenario } from '../../scenario/scenario.js';
import { type Observation, observeChanges } from './observe.js';

/** What was seen on one host of one job, and the values that tell it from the others. */
interface Sighting {
  traits: Record<string, string>;
  observations: Observation[];
}

/** From the broadest way to tell hosts apart to the narrowest. */
const TRAITS = [
  'ansible_facts.os_family',
  'ansible_facts.distribution',
  "ansible_facts.distribution ~ ' ' ~ ansible_facts.distribution_major_version",
  'inventory_hostname',
] as const;

/** A condition that holds for `some` and for none of `others`. */
function conditionFor(some: Sighting[], others: Sighting[]): string | undefined {
  const trait = TRAITS.find((each) =>
    some.every((one) => others.every((other) => one.traits[each] !== other.traits[each])),
  );
  if (trait === undefined) return undefined;
  const values = [...new Set(some.map(({ traits }) => `'${traits[trait]}'`))];
  return values.length === 1 ? `${trait} == ${values[0]}` : `(${trait}) in [${values.join(', ')}]`;
}

/** Keeps the fields on which all hosts agree, and gives a `when` to what only some have. */
function reconcile(sightings: Sighting[]): Observation[] {
  const keyOf = ({ section, subject }: Observation): string => `${section} ${subject}`;
  const distinct = new Map(
    sightings.flatMap(({ observations }) => observations.map((each) => [keyOf(each), each] as const)),
  );
  return [...distinct].flatMap(([key, observation]) => {
    const seenIn = (sighting: Sighting): Observation | undefined =>
      sighting.observations.find((each) => keyOf(each) === key);
    const [some, others] = [sightings.filter(seenIn), sightings.filter((sighting) => !seenIn(sighting))];
    const agreed = Object.entries(observation.fields).filter(([field, value]) =>
      some.every((one) => seenIn(one)?.fields[field] === value),
    );
    const when = others.length > 0 ? conditionFor(some, others) : undefined;
    if (others.length > 0 && when === undefined) return [];
    const presence = { [observation.section === 'packages' ? 'installed' : 'exists']: true };
    return [
      {
        ...observation,
        fields: { ...(agreed.length > 0 ? Object.fromEntries(agreed) : presence), ...(when && { when }) },
      },
    ];
  });
}

/** Adds to the file, leaving its comments and the expectations that it has. Gives how many were new. */
async function addExpectations(file: string, observations: Observation[]): Promise<number> {
  const document = parseDocument(sourceLines(file).join('\n'), { schema: 'failsafe', merge: true });
  const fresh = observations.filter(({ section, subject }) => !document.hasIn(['expect', section, subject]));
  for (const { section, subject, fields } of fresh) {
    for (const path of [['expect'], ['expect', section]])
      if (!isMap(document.getIn(path))) document.setIn(path, document.createNode({}));
    const texts = Object.entries(fields).map(([field, value]) => [field, String(value)]);
    (document.getIn(['expect', section]) as YAMLMap).set(
      subject,
      document.createNode(Object.fromEntries(texts), { flow: true }),
    );
  }
  if (fresh.length > 0) await writeFileAtomically(file, document.toString({ lineWidth: 0 }));
  return fresh.length;
}

/** Converges the scenario, and writes what the role did into its file. After a failure nothing is written. */
export async function recordExpectations(
  scenario: Scenario,
  options: RunOptions,
): Promise<{ report: Report; added: number }> {
  const sightings = new Map<string, Sighting>();
  const report = await runScenariosWith([scenario], options, async (jobHosts, sequence) => {
    if (!(await sequence.prepare())) return;
    const { job, log } = jobHosts.setting;
    const hosts = await Promise.all(
      jobHosts.hosts.map(async (each) => ({ ...each, before: await readHostState(each.host) })),
    );
    const converged = await sequence.judged('converge', convergePlaybook(job));
    const run = log.runs.at(-1);
    if (!converged || !run) return;
    for (const { name, host, before } of hosts) {
      const facts = await gatherFacts(host, { subset: ['!all'] });
      const release = `${facts.get('distribution')} ${facts.get('distribution_major_version')}`;
      const values = [facts.get('os_family'), facts.get('distribution'), release, name];
      sightings.set(`${job.target.name} ${name}`, {
        traits: Object.fromEntries(TRAITS.map((trait, index) => [trait, String(values[index])])),
        observations: await observeChanges(host, before, await readHostState(host), run),
      });
    }
  });
  const inOrder = [...sightings].sort(([a], [b]) => a.localeCompare(b)).map(([, sighting]) => sighting);
  return { report, added: report.passed ? await addExpectations(scenario.file, reconcile(inOrder)) : 0 };
}
