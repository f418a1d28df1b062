-- AlterTable
ALTER TABLE "alerts" ADD COLUMN     "withdrawn_at" TIMESTAMPTZ(3);
