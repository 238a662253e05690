import clsx from 'clsx';
import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { Link, type LinkProps } from 'react-router';

const TONES = {
  primary: 'bg-primary text-on-primary hover:brightness-115',
  plain: 'border border-edge bg-surface hover:bg-tint',
  quiet: 'text-muted hover:bg-tint hover:text-ink aria-pressed:bg-tint aria-pressed:text-ink',
  danger: 'bg-danger text-paper hover:brightness-110',
};

const BASE = 'inline-flex shrink-0 items-center justify-center transition disabled:opacity-50';

interface Look {
  tone?: keyof typeof TONES;
  small?: boolean;
  icon?: LucideIcon;
}

export function buttonClass({ tone = 'plain', small }: Look = {}): string {
  return clsx(
    BASE,
    'gap-2 rounded-lg text-sm font-semibold whitespace-nowrap',
    small ? 'h-8 px-3' : 'h-10 px-4',
    TONES[tone],
  );
}

type ButtonProps = ComponentProps<'button'> & Look & { busy?: boolean };

export function Button({
  tone,
  small,
  icon: Icon,
  busy,
  disabled,
  className,
  children,
  ...rest
}: ButtonProps): ReactNode {
  return (
    <button
      type="button"
      disabled={disabled || busy}
      className={clsx(buttonClass({ tone, small }), className)}
      {...rest}
    >
      {busy ? <LoaderCircle className="animate-spin" /> : Icon && <Icon />}
      {children}
    </button>
  );
}

export function ButtonLink({ tone, small, icon: Icon, className, children, ...rest }: LinkProps & Look): ReactNode {
  return (
    <Link className={clsx(buttonClass({ tone, small }), className)} {...rest}>
      {Icon && <Icon />}
      {children}
    </Link>
  );
}

type IconButtonProps = ComponentProps<'button'> & Look & { icon: LucideIcon; label: string };

export function IconButton({
  tone = 'quiet',
  small,
  icon: Icon,
  label,
  className,
  ...rest
}: IconButtonProps): ReactNode {
  return (
    <button
      type="button"
      aria-label={label}
      title={label}
      className={clsx(BASE, 'rounded-lg', small ? 'size-8' : 'size-10', TONES[tone], className)}
      {...rest}
    >
      <Icon className={small ? undefined : 'size-4.5'} />
    </button>
  );
}
