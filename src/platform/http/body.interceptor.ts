import { type CallHandler, type ExecutionContext, Inject, Injectable, type NestInterceptor } from '@nestjs/common';
import express, { type Request, type RequestHandler, type Response } from 'express';
import multer, { MulterError } from 'multer';
import { lastValueFrom, type Observable, of } from 'rxjs';
import type { RouteContract } from '#libs/contracts/route';
import { MEGABYTE } from '#libs/units/bytes';
import { Settings } from '../config/settings.js';
import { Scratch } from '../storage/scratch.js';
import { Problem } from './problem.js';
import { contractOf } from './route.decorator.js';

/** Routes that take files take whole texts as JSON too. The others take only short fields. */
const JSON_LIMIT_MB = { content: 32, other: 2 };
const MAX_FORM_FIELDS = 100;

/** Reads a request's body. As an interceptor it runs after the access guard, so a stranger's upload never reaches the disk. */
@Injectable()
export class BodyInterceptor implements NestInterceptor {
  constructor(
    @Inject(Settings) private readonly settings: Settings,
    private readonly scratch: Scratch,
  ) {}

  async intercept(context: ExecutionContext, next: CallHandler<unknown>): Promise<Observable<unknown>> {
    const contract = contractOf(context.getHandler());
    const request = context.switchToHttp().getRequest<Request>();
    const response = context.switchToHttp().getResponse<Response>();
    if (contract?.files && request.is('multipart/form-data')) {
      return this.scratch.use(async (folder) => {
        await this.readForm(contract, folder, request, response);
        return of(await lastValueFrom(next.handle()));
      });
    }
    if (contract?.body) await readJson(contract, request, response);
    return next.handle();
  }

  private async readForm(
    { files = {} }: RouteContract,
    folder: string,
    request: Request,
    response: Response,
  ): Promise<void> {
    const limitMb = this.settings.EARMARK_MAX_UPLOAD_MB;
    const tooLarge = new Problem(
      413,
      'too_large',
      `An upload may be up to ${limitMb} MB. The operator can raise EARMARK_MAX_UPLOAD_MB.`,
    );
    // The extra megabyte is for the form's own fields and boundaries.
    if (Number(request.headers['content-length']) > (limitMb + 1) * MEGABYTE) throw tooLarge;

    const fields = Object.entries(files).map(([name, { maxCount }]) => ({ name, maxCount }));
    const limits = { fileSize: limitMb * MEGABYTE, fields: MAX_FORM_FIELDS };
    const parser = multer({ dest: folder, defParamCharset: 'utf8', preservePath: true, limits }).fields(fields);
    await run(parser, request, response).catch((error: NodeJS.ErrnoException) => {
      if (error.syscall) throw error;
      if (error instanceof MulterError && error.code === 'LIMIT_FILE_SIZE') throw tooLarge;
      if (error instanceof MulterError && error.code === 'LIMIT_UNEXPECTED_FILE') {
        const allowed = fields.map(({ name, maxCount }) => `"${name}" (at most ${maxCount})`).join(' and ');
        throw Problem.invalid(`The form has an unexpected file in "${error.field}". Files go in ${allowed}.`);
      }
      throw Problem.invalid(`The form could not be read: ${error.message}.`);
    });
  }
}

async function readJson(contract: RouteContract, request: Request, response: Response): Promise<void> {
  if (request.is('json') === false && request.headers['content-length'] !== '0') {
    const types = contract.files ? 'application/json or multipart/form-data' : 'application/json';
    throw new Problem(415, 'unsupported_media_type', `Send the body with the Content-Type ${types}.`);
  }
  const limitMb = contract.files ? JSON_LIMIT_MB.content : JSON_LIMIT_MB.other;
  await run(express.json({ limit: limitMb * MEGABYTE }), request, response).catch(
    (error: Error & { status?: number }) => {
      if (error.status === 413) throw new Problem(413, 'too_large', `The JSON body may be up to ${limitMb} MB.`);
      throw Problem.invalid(`The body is not valid JSON: ${error.message}.`);
    },
  );
}

function run(middleware: RequestHandler, request: Request, response: Response): Promise<void> {
  return new Promise((resolve, reject) => {
    void middleware(request, response, (error?: unknown) => (error ? reject(error) : resolve()));
  });
}
