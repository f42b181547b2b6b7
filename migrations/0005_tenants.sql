CREATE TABLE "kept_histories" (
	"target" text NOT NULL,
	"version" text NOT NULL,
	"name" text NOT NULL,
	"checksum" text,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "kept_histories_target_version_pk" PRIMARY KEY("target","version")
);
--> statement-breakpoint
CREATE TABLE "rollouts" (
	"id" integer PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "rollouts_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 2147483647 START WITH 1 CACHE 1),
	"target" text NOT NULL,
	"plan_ids" json NOT NULL,
	"status" text NOT NULL,
	"accepted" json NOT NULL,
	"override" text,
	"problem" json,
	"worker" integer,
	"operator" text NOT NULL,
	"operator_id" text,
	"via" text NOT NULL,
	"cancelled_by" text,
	"started_at" timestamp with time zone DEFAULT now() NOT NULL,
	"ended_at" timestamp with time zone
);
--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "tenant" text;--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "rollout_id" integer;--> statement-breakpoint
ALTER TABLE "rollouts" ADD CONSTRAINT "rollouts_operator_id_users_id_fk" FOREIGN KEY ("operator_id") REFERENCES "public"."users"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "runs" ADD CONSTRAINT "runs_rollout_id_rollouts_id_fk" FOREIGN KEY ("rollout_id") REFERENCES "public"."rollouts"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "runs_open_idx" ON "runs" USING btree ("id") WHERE is_unsettled OR status IN ('scheduled', 'running');