/** The case files that prove the package modules' arguments. None of their tasks may borrow the real module. */
export const NATIVE_TOPICS = [
  'system/apt',
  'system/apt-arguments',
  'system/apt-sources',
  'system/dnf-arguments',
  'system/dnf-back-ends',
  'system/dnf-cache',
];
