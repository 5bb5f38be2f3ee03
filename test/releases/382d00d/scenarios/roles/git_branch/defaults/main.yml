git_branch_repository: /srv/project
git_branch_name: stale
