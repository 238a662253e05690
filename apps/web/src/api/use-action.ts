import { useMutation, type UseMutationResult } from '@tanstack/react-query';
import { toast } from '#web/ui/toasts';

/** For what a button does outside a form. With nowhere else to show a failure, it shows a toast. */
export function useAction<Argument = void, Result = unknown>(
  action: (argument: Argument) => Promise<Result>,
): UseMutationResult<Result, Error, Argument> {
  return useMutation({ mutationFn: action, onError: (error) => toast(error.message, 'error') });
}
