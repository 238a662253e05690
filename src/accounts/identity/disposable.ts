/** The list of throwaway mail domains is a megabyte, and most instances never need it. */
export async function isDisposable(email: string): Promise<boolean> {
  const { default: mailChecker } = await import('mailchecker');
  const labels = email.slice(email.lastIndexOf('@') + 1).split('.');
  return labels.some((_, index) => mailChecker.blacklist().has(labels.slice(index).join('.')));
}
