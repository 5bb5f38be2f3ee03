import { sep } from 'node:path';
import type { Executor } from '../executor/executor.js';
import type { Location } from '../model/errors.js';
import type { ExecutorEvent, TaskRecord } from '../model/events.js';
import type { Injection } from '../model/injection.js';
import type { Project } from '../roles/project.js';

type Links = NonNullable<Project['links']>;

function moved<T extends { file: string }>(item: T, from: string, to: string): T | undefined {
  return item.file.startsWith(from + sep) ? { ...item, file: to + item.file.slice(from.length) } : undefined;
}

function real<T extends { file: string }>(item: T, links: Links): T {
  return links.map(([link, folder]) => moved(item, link, folder)).find(Boolean) ?? item;
}

function located<T extends { location?: Location | undefined }>(item: T, links: Links): T {
  if (item.location) item.location = real(item.location, links);
  return item;
}

function realEvent(event: ExecutorEvent, links: Links): ExecutorEvent {
  const record = (task: TaskRecord): TaskRecord =>
    real(task.blocks ? { ...task, blocks: task.blocks.map((block) => real(block, links)) } : task, links);
  if (event.type === 'task-start') return { ...event, task: real(event.task, links) };
  if (event.type === 'task-end') return { ...event, task: record(event.task) };
  if (event.type === 'handler-notified') return { ...event, handler: real(event.handler, links) };
  if (event.type === 'deprecation') return { ...event, deprecation: located(event.deprecation, links) };
  return event.type === 'warning' ? { ...event, warning: located(event.warning, links) } : event;
}

function underEveryName<T extends Pick<Injection, 'tasks'>>(injection: T, links: Links): T {
  const linked = injection.tasks.flatMap((task) => links.flatMap(([link, folder]) => moved(task, folder, link) ?? []));
  return { ...injection, tasks: [...injection.tasks, ...linked] };
}

/** An engine sees a linked role or collection by the link. Coverage, `inject` and reports know it by its real path. */
export function withRealPaths(engine: Executor): Executor {
  return {
    ...engine,
    async run(request) {
      const { project, injections = [], omission, emit } = request;
      const { links } = project;
      if (!links) return engine.run(request);
      try {
        const outcome = await engine.run({
          ...request,
          injections: injections.map((injection) => underEveryName(injection, links)),
          omission: omission && underEveryName(omission, links),
          emit: (event) => emit(realEvent(event, links)),
        });
        if (outcome.abort) located(outcome.abort, links);
        return outcome;
      } catch (error) {
        throw error instanceof Error && 'location' in error ? located(error as { location?: Location }, links) : error;
      }
    },
  };
}
