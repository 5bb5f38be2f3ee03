/** Filters the tasks, and unfolds what a link points at. The page is whole without it. */
export const SCRIPT = `
const byId = (id) => document.getElementById(id);

function reveal(id) {
  const target = byId(id);
  for (let fold = target?.closest('details'); fold; fold = fold.parentElement.closest('details')) fold.open = true;
  target?.scrollIntoView();
}
addEventListener('click', (event) => {
  const link = event.target.closest('a[href^="#"]');
  if (link) reveal(link.hash.slice(1));
});
reveal(location.hash.slice(1));

const jobs = [...document.querySelectorAll('.job')].map((job) => ({
  job,
  tasks: [...job.querySelectorAll('.task')].map((task) => ({
    task,
    name: task.querySelector('.name').textContent.toLowerCase(),
    quiet: ['ok', 'skipped'].includes(task.dataset.outcome),
  })),
}));

function filter() {
  const wanted = byId('search').value.trim().toLowerCase();
  const eventful = byId('eventful').checked;
  const filtering = wanted !== '' || eventful;
  let found = 0;
  for (const { job, tasks } of jobs) {
    const before = found;
    for (const { task, name, quiet } of tasks) {
      task.hidden = !name.includes(wanted) || (eventful && quiet);
      if (!task.hidden) found++;
    }
    job.classList.toggle('unmatched', filtering && found === before);
    if (filtering) job.open = found > before && (before === 0 || found <= 500);
  }
  byId('found').value = filtering ? found + (found === 1 ? ' task' : ' tasks') : '';
}
const controls = document.querySelector('.filter');
controls?.removeAttribute('hidden');
controls?.addEventListener('input', filter);
`;
