import { Controller } from '@nestjs/common';
import { DiscoveryService, MetadataScanner } from '@nestjs/core';
import { z } from 'zod';
import { route, type RouteContract } from '#libs/contracts/route';
import { contractOf, type Reply, Route } from '../http/route.decorator.js';
import { openApiDocument } from './openapi-document.js';

const documentRoute = route({
  method: 'GET',
  path: '/openapi.json',
  tag: 'Reference',
  summary: 'Get this document',
  access: 'anyone',
  response: z.unknown(),
});

@Controller()
export class OpenApiController {
  private document: object | undefined;

  constructor(
    private readonly discovery: DiscoveryService,
    private readonly scanner: MetadataScanner,
  ) {}

  @Route(documentRoute)
  get(): Reply<typeof documentRoute> {
    return Promise.resolve((this.document ??= openApiDocument(this.servedContracts())));
  }

  private servedContracts(): RouteContract[] {
    return this.discovery.getControllers().flatMap(({ instance }) => {
      const prototype = Object.getPrototypeOf(instance) as Record<string, object>;
      return this.scanner.getAllMethodNames(prototype).flatMap((name) => contractOf(prototype[name] ?? {}) ?? []);
    });
  }
}
