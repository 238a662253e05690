import { SetMetadata } from '@nestjs/common';
import type { Access } from '#libs/contracts/access';
import { contractOf } from './route.decorator.js';

const ACCESS = Symbol('access');

/** Declares who may call a route that is outside the API and so has no contract. */
export function OutsideApi(access: Access): MethodDecorator {
  return SetMetadata(ACCESS, access);
}

/** Undefined for a route that declares no rule, which nobody may call. */
export function accessRuleOf(handler: object): Access | undefined {
  return contractOf(handler)?.access ?? (Reflect.getMetadata(ACCESS, handler) as Access | undefined);
}
