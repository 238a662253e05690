import { randomUUID } from 'node:crypto';
import { S3 } from '@aws-sdk/client-s3';

/** Makes a bucket on the server in `TEST_S3_ENDPOINT`, and returns the settings that choose it. */
export async function createBucket() {
  const {
    TEST_S3_ENDPOINT: endpoint,
    TEST_S3_ACCESS_KEY_ID: accessKeyId,
    TEST_S3_SECRET_ACCESS_KEY: secretAccessKey,
  } = process.env;
  if (!endpoint) throw new Error('Set TEST_S3_ENDPOINT and its keys, or run this under .ci/with-services.');
  const name = `earmark-test-${randomUUID()}`;
  const client = new S3({
    endpoint,
    region: 'us-east-1',
    credentials: { accessKeyId, secretAccessKey },
    forcePathStyle: true,
  });
  await client.createBucket({ Bucket: name }).finally(() => client.destroy());
  return {
    EARMARK_S3_ENDPOINT: endpoint,
    EARMARK_S3_BUCKET: name,
    EARMARK_S3_PREFIX: 'library',
    EARMARK_S3_ACCESS_KEY_ID: accessKeyId,
    EARMARK_S3_SECRET_ACCESS_KEY: secretAccessKey,
  };
}
