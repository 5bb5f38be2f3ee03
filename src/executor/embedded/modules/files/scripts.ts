const FOLDER = 'src/executor/embedded/modules/files/target';

/** The Python files that these modules call on a target. */
export const SCRIPTS = {
  examine: `${FOLDER}/examine.py`,
  place: `${FOLDER}/place.py`,
  search: `${FOLDER}/search.py`,
  tree: `${FOLDER}/tree.py`,
  zip: `${FOLDER}/zip_listing.py`,
} as const;
