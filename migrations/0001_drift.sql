CREATE TABLE "baselines" (
	"target" text PRIMARY KEY NOT NULL,
	"run_id" integer,
	"accepted" boolean NOT NULL,
	"statements" json NOT NULL,
	"history" json NOT NULL,
	"fingerprint" text NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
CREATE TABLE "drift_checks" (
	"target" text PRIMARY KEY NOT NULL,
	"basis" text,
	"drift" json,
	"differences" integer,
	"problem" json,
	"is_due" boolean DEFAULT false NOT NULL,
	"worker" integer,
	"checked_at" timestamp with time zone
);
--> statement-breakpoint
ALTER TABLE "baselines" ADD CONSTRAINT "baselines_run_id_runs_id_fk" FOREIGN KEY ("run_id") REFERENCES "public"."runs"("id") ON DELETE no action ON UPDATE no action;