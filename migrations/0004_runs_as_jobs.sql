ALTER TABLE "runs" ALTER COLUMN "worker" DROP NOT NULL;--> statement-breakpoint
ALTER TABLE "run_statements" ADD COLUMN "trace" text;--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "operator_id" text;--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "via" text DEFAULT 'dashboard' NOT NULL;--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "resumption" json;--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "cancelled_by" text;--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "live" json;--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "notes" json DEFAULT '[]'::json NOT NULL;--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "verification" json;--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "is_unsettled" boolean DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "aftermath" json;--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "resolution" text;--> statement-breakpoint
ALTER TABLE "runs" ADD CONSTRAINT "runs_operator_id_users_id_fk" FOREIGN KEY ("operator_id") REFERENCES "public"."users"("id") ON DELETE no action ON UPDATE no action;